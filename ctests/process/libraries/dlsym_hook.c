/* An overlay that hooks dlsym, and answers one name with its own wrapper. */
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#ifdef __x86_64__
#define FIRST_GLIBC "GLIBC_2.2.5"
#elif defined(__arm__)
#define FIRST_GLIBC "GLIBC_2.4"
#else
#define FIRST_GLIBC "GLIBC_2.17"
#endif

static PFNGLBINDFRAMEBUFFERPROC next_bind;

static void *next_dlsym(void *handle, const char *name) {
    __typeof__(&dlsym) of_glibc = dlvsym(RTLD_DEFAULT, "dlsym", FIRST_GLIBC);
    return ((__typeof__(&dlsym))of_glibc(RTLD_NEXT, "dlsym"))(handle, name);
}

void glBindFramebuffer(GLenum target, GLuint name) {
    puts("wrapped glBindFramebuffer");
    if (!next_bind) next_bind = next_dlsym(RTLD_NEXT, "glBindFramebuffer");
    next_bind(target, name);
}

void *dlsym(void *handle, const char *name) {
    if (strcmp(name, "glBindFramebuffer") != 0) return next_dlsym(handle, name);
    void *found = next_dlsym(handle, name);
    if (!found) return NULL;
    if (found != (void *)glBindFramebuffer) next_bind = found;
    return (void *)glBindFramebuffer;
}
