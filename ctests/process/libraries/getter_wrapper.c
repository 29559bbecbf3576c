/* Hands out a wrapper through eglGetProcAddress alone. */
#include <EGL/egl.h>
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

static PFNGLBINDFRAMEBUFFERPROC next_bind;

static void bind(GLenum target, GLuint name) {
    puts("wrapped glBindFramebuffer");
    next_bind(target, name);
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *name) {
    void *found = ((PFNEGLGETPROCADDRESSPROC)dlsym(RTLD_NEXT, "eglGetProcAddress"))(name);
    if (strcmp(name, "glBindFramebuffer") != 0) return found;
    next_bind = found;
    return (void *)bind;
}
