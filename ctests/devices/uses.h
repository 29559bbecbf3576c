/* Small uses of GL, for comparing two drivers. Each prints its kind, its arguments and its answer on
 * one line, with tabs between, and leaves the context as it found it. What is tried depends only on
 * the seed, and never on an answer. */
#ifndef USES_H
#define USES_H

#include "random.h"

#define T2D GL_TEXTURE_2D
/* One of the values, each as likely as the others. */
#define ANY(...) ((const GLint[]){__VA_ARGS__})[below(COUNT(((const GLint[]){__VA_ARGS__})))]
#define ANY_TEXT(...) ((const char *[]){__VA_ARGS__})[below(COUNT(((const char *[]){__VA_ARGS__})))]

struct named {
    const char *name;
    GLenum value;
};
/* Every enum of the ES headers, each value once. */
extern struct named enums[];
extern size_t enum_count;
const char *name_of(GLenum value);

/* Makes the call with each enum as `e`. */
#define SWEEP(call)                                              \
    for (size_t i = 0; i < enum_count; i++) {                    \
        GLenum e = enums[i].value;                               \
        forget_errors();                                         \
        call;                                                    \
        print_use("enums", NULL, "%s %s", #call, enums[i].name); \
    }

/* Ends a use. With a null `answer`, that is the GL error or "ok". */
__attribute__((format(printf, 3, 4))) void print_use(const char *kind, const char *answer, const char *format, ...);
void forget_errors(void);
void fresh_context(void);

void sweep_enums(void);
void sweep_objects(void);
void try_functions(void);
void try_programs(void);
void try_limit(uint64_t seed);
void try_image(uint64_t seed);
void try_framebuffer(uint64_t seed);
void try_shader(uint64_t seed);

#endif
