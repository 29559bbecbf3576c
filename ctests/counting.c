/* A preload for after the library. It counts the driver queries that the library makes, and the
 * allocations that it asks for. */
#define _GNU_SOURCE
#include <GLES3/gl32.h>
#include <dlfcn.h>
#include <link.h>
#include <stddef.h>
#include <string.h>

long counted_queries, counted_allocations;

extern void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);

static char *guard_start, *guard_end;

static int find_guard(struct dl_phdr_info *module, size_t size, void *unused) {
    (void)size, (void)unused;
    if (!strstr(module->dlpi_name, "lib/glesguard/")) return 0;
    for (const ElfW(Phdr) *part = module->dlpi_phdr; part < module->dlpi_phdr + module->dlpi_phnum; part++) {
        if (part->p_type != PT_LOAD || !(part->p_flags & PF_X)) continue;
        guard_start = (char *)module->dlpi_addr + part->p_vaddr;
        guard_end = guard_start + part->p_memsz;
    }
    return 1;
}

__attribute__((constructor)) static void start(void) { dl_iterate_phdr(find_guard, NULL); }

static void count_allocation(char *caller) { counted_allocations += caller >= guard_start && caller < guard_end; }

void *malloc(size_t size) {
    count_allocation(__builtin_return_address(0));
    return __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    count_allocation(__builtin_return_address(0));
    return __libc_calloc(count, size);
}

void *realloc(void *block, size_t size) {
    count_allocation(__builtin_return_address(0));
    return __libc_realloc(block, size);
}

#define QUERY(result, name, parameters, arguments)             \
    result name parameters {                                   \
        static __typeof__(name) *next;                         \
        if (!next) next = dlsym(RTLD_NEXT, #name);             \
        counted_queries++;                                     \
        return next arguments;                                 \
    }

QUERY(GLenum, glGetError, (void), ())
QUERY(GLenum, glCheckFramebufferStatus, (GLenum target), (target))
QUERY(void, glGetIntegerv, (GLenum name, GLint *value), (name, value))
QUERY(void, glGetProgramiv, (GLuint program, GLenum name, GLint *value), (program, name, value))
QUERY(void, glGetUniformiv, (GLuint program, GLint location, GLint *value), (program, location, value))
QUERY(const GLubyte *, glGetString, (GLenum name), (name))
QUERY(GLboolean, glIsEnabled, (GLenum name), (name))
QUERY(GLboolean, glIsTexture, (GLuint name), (name))
QUERY(GLboolean, glIsFramebuffer, (GLuint name), (name))
QUERY(GLboolean, glIsProgram, (GLuint name), (name))
