/* Gives EGL_EXT_buffer_age to a driver that lacks it, as Mesa's software renderers do. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>

EGLBoolean eglQuerySurface(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint *value) {
    if (attribute == EGL_BUFFER_AGE_EXT) return *value = 1, EGL_TRUE;
    return ((PFNEGLQUERYSURFACEPROC)dlsym(RTLD_NEXT, "eglQuerySurface"))(display, surface, attribute, value);
}
