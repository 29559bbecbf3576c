#include "scenario.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#ifdef WITHOUT_GLX
#include <GLES2/gl2.h>
#else
#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>
#endif
#include <string.h>

#define CALL(name) ((__typeof__(&name))found(find, #name))

static void *found(finder *find, const char *name) {
    void *function = find(name);
    if (!function) printf("%s was not found\n", name), exit(1);
    return function;
}

static EGLDisplay display;

void open_egl(finder *find) {
    const EGLAttrib swiftshader[] = {0x3203, 0x3450, 0x3209, 0x3487, EGL_NONE};
    const char *extensions = CALL(eglQueryString)(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    display = extensions && strstr(extensions, "EGL_ANGLE_platform_angle")
                  ? CALL(eglGetPlatformDisplay)(0x3202, NULL, swiftshader)
                  : CALL(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    REQUIRE(CALL(eglInitialize)(display, NULL, NULL));
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                             EGL_OPENGL_ES2_BIT, EGL_NONE};
    EGLConfig config;
    EGLint count;
    REQUIRE(CALL(eglChooseConfig)(display, wanted, &config, 1, &count) && count);
    const EGLint version[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};
    EGLContext context = CALL(eglCreateContext)(display, config, NULL, version);
    REQUIRE(context && CALL(eglMakeCurrent)(display, NULL, NULL, context));
}

void close_egl(finder *find) {
    REQUIRE(CALL(eglMakeCurrent)(display, NULL, NULL, NULL));
    REQUIRE(CALL(eglTerminate)(display));
}

#ifndef WITHOUT_GLX
void open_glx(finder *find) {
    Display *x = XOpenDisplay(NULL);
    REQUIRE(x);
    int count;
    const int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, None};
    GLXFBConfig *configs = CALL(glXChooseFBConfig)(x, DefaultScreen(x), wanted, &count);
    REQUIRE(configs);
    const int size[] = {GLX_PBUFFER_WIDTH, 4, GLX_PBUFFER_HEIGHT, 4, None};
    GLXPbuffer surface = CALL(glXCreatePbuffer)(x, configs[0], size);
    GLXContext context = CALL(glXCreateNewContext)(x, configs[0], GLX_RGBA_TYPE, NULL, True);
    REQUIRE(context && CALL(glXMakeContextCurrent)(x, surface, surface, context));
}
#endif

void run_scenario(finder *find) {
    GLuint framebuffer, texture;
    CALL(glGenFramebuffers)(1, &framebuffer);
    CALL(glBindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    CALL(glClear)(GL_COLOR_BUFFER_BIT);
    REQUIRE(CALL(glGetError)() == GL_INVALID_FRAMEBUFFER_OPERATION);

    CALL(glGenTextures)(1, &texture);
    CALL(glBindTexture)(GL_TEXTURE_2D, texture);
    CALL(glTexImage2D)(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    CALL(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    CALL(glClearColor)(0, 1, 0, 1);
    CALL(glClear)(GL_COLOR_BUFFER_BIT);
    unsigned char pixel[4] = {0};
    CALL(glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    CALL(glBindFramebuffer)(GL_FRAMEBUFFER, 0);
    REQUIRE(CALL(glGetError)() == GL_NO_ERROR);
#ifndef WITHOUT_PIXELS
    REQUIRE(memcmp(pixel, "\0\xff\0\xff", 4) == 0);
#endif
    printf("green on %s\n", CALL(glGetString)(GL_RENDERER));
}
