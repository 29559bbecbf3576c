/* Wraps two functions, and finds what follows it in the way that WRAPPER_FINDS_BY names. */
#include <EGL/egl.h>
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *next(const char *name) {
    const char *way = getenv("WRAPPER_FINDS_BY");
    if (way && strcmp(way, "dlopen") == 0)
        return dlsym(dlopen(name[0] == 'e' ? "libEGL.so.1" : "libGLESv2.so.2", RTLD_LAZY), name);
    if (way && strcmp(way, "getter") == 0)
        return (void *)((PFNEGLGETPROCADDRESSPROC)dlsym(RTLD_DEFAULT, "eglGetProcAddress"))(name);
    return dlsym(RTLD_NEXT, name);
}

void glBindFramebuffer(GLenum target, GLuint name) {
    puts("wrapped glBindFramebuffer");
    ((PFNGLBINDFRAMEBUFFERPROC)next("glBindFramebuffer"))(target, name);
}

EGLBoolean eglInitialize(EGLDisplay display, EGLint *major, EGLint *minor) {
    puts("wrapped eglInitialize");
    return ((PFNEGLINITIALIZEPROC)next("eglInitialize"))(display, major, minor);
}
