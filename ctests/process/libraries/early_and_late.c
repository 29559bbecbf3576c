/* Calls GL from a constructor and a destructor. It does not link libGLESv2, so the first runs
 * before that library's constructor and the second after its destructor. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <stddef.h>

__attribute__((constructor)) static void early(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    const EGLint version[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};
    eglInitialize(display, NULL, NULL);
    eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, version));
    glBindFramebuffer(0, 0);
}

__attribute__((destructor)) static void late(void) {
    glBindRenderbuffer(0, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}
