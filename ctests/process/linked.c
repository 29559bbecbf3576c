/* The scenario through linked symbols: of EGL, or of GLX with -DUSE_GLX. */
#include "scenario.h"

#ifdef USE_EPOXY
#include <epoxy/egl.h>
#else
#include <EGL/egl.h>
#ifdef WITHOUT_GLX
#include <GLES2/gl2.h>
#else
#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>
#endif
#endif
#include <string.h>

#define OFFER(function) \
    if (strcmp(name, #function) == 0) return (void *)function

static void *linked(const char *name) {
#ifdef USE_GLX
    OFFER(glXChooseFBConfig);
    OFFER(glXCreatePbuffer);
    OFFER(glXCreateNewContext);
    OFFER(glXMakeContextCurrent);
#else
    OFFER(eglQueryString);
    OFFER(eglInitialize);
    OFFER(eglChooseConfig);
    OFFER(eglCreateContext);
    OFFER(eglMakeCurrent);
    OFFER(eglTerminate);
#ifdef USE_EPOXY
    /* libepoxy offers the core function only once a display is current. */
    if (strcmp(name, "eglGetPlatformDisplay") == 0) return (void *)eglGetProcAddress(name);
#endif
    OFFER(eglGetPlatformDisplay);
#endif
    OFFER(glGenFramebuffers);
    OFFER(glBindFramebuffer);
    OFFER(glFramebufferTexture2D);
    OFFER(glGenTextures);
    OFFER(glBindTexture);
    OFFER(glTexImage2D);
    OFFER(glClearColor);
    OFFER(glClear);
    OFFER(glReadPixels);
    OFFER(glGetError);
    OFFER(glGetString);
    return NULL;
}

int main(void) {
#ifdef USE_GLX
    open_glx(linked);
    run_scenario(linked);
#else
    open_egl(linked);
    run_scenario(linked);
    close_egl(linked);
#endif
}
