/* Usage: PROGRAM SEED ROUNDS */
#include "uses.h"
#include <stdarg.h>

struct named enums[] = {
#include "enums.inc"
};
size_t enum_count = COUNT(enums);

const char *name_of(GLenum value) {
    for (size_t i = 0; i < enum_count; i++)
        if (enums[i].value == value) return enums[i].name;
    return value ? "unnamed" : "NONE";
}

void forget_errors(void) {
    while (glGetError()) {}
}

void print_use(const char *kind, const char *answer, const char *format, ...) {
    GLenum error = glGetError();
    va_list arguments;
    va_start(arguments, format);
    printf("use\t%s\t", kind);
    vprintf(format, arguments);
    va_end(arguments);
    printf("\t%s\n", answer ? answer : error ? name_of(error) : "ok");
    forget_errors();
}

void fresh_context(void) {
    EGLContext old = eglGetCurrentContext();
    new_context(ES2, EGL_NO_CONTEXT);
    if (old) eglDestroyContext(display, old);
}

int main(int argc, char **argv) {
    EXPECT(argc, 3);
    setvbuf(stdout, NULL, _IOLBF, 0);
    void (*const kinds[])(uint64_t) = {try_limit, try_image, try_image, try_image, try_framebuffer, try_shader};
    fresh_context();
    sweep_enums();
    sweep_objects();
    try_functions();
    try_programs();
    for (int round = 0; round < atoi(argv[2]); round++) {
        if (round % 50 == 0) fresh_context();
        for (size_t kind = 0; kind < COUNT(kinds); kind++) {
            kinds[kind](strtoull(argv[1], NULL, 10) << 32 | (uint64_t)round << 8 | kind);
            forget_errors();
        }
    }
    return 0;
}
