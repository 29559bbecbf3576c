/* A framebuffer bug that Mesa lets pass with no GL error. `make demo` runs it under glesguard. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <GLES2/gl2ext.h>
#include <stdio.h>

static GLuint color, depth, bloom;

static int open_context(void) {
    const EGLint es2[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!eglInitialize(display, NULL, NULL)) return 0;
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, es2);
    return context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}

/* The bug: the depth buffer keeps its old size. */
static void resize(int width, int height) {
    glBindTexture(GL_TEXTURE_2D, color);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
}

static void init(int width, int height) {
    glGenTextures(1, &color);
    resize(width, height);
    glGenRenderbuffers(1, &depth);
    glBindRenderbuffer(GL_RENDERBUFFER, depth);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT16, width, height);
    glGenFramebuffers(1, &bloom);
    glBindFramebuffer(GL_FRAMEBUFFER, bloom);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, color, 0);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
    PFNGLOBJECTLABELKHRPROC label = (PFNGLOBJECTLABELKHRPROC)eglGetProcAddress("glObjectLabelKHR");
    label(GL_FRAMEBUFFER, bloom, -1, "bloom");
}

static void blur_pass(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, bloom);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

int main(void) {
    if (!open_context()) {
        fputs("demo: Mesa's surfaceless EGL platform is not available\n", stderr);
        return 1;
    }
    init(640, 480);
    blur_pass();
    resize(320, 240);
    for (int frame = 0; frame < 60; frame++) blur_pass();
    return 0;
}
