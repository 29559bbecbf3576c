/* Seeded choices, and calls that print themselves, for the programs that make random calls. */
#ifndef RANDOM_H
#define RANDOM_H

#include "harness.h"
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
/* One of the values; the earlier ones are likelier. */
#define PICK(...) pick((const GLint[]){__VA_ARGS__}, COUNT(((const GLint[]){__VA_ARGS__})))
/* The same, and now and then a junk enum. */
#define ENUM(...) (GLenum)(below(24) ? PICK(__VA_ARGS__) : JUNK)
/* Makes a call whose arguments are a[0], a[1] and so on. */
#define CALL(call, ...)                                              \
    do {                                                             \
        const GLint a[] = {__VA_ARGS__};                             \
        printf("%s with", #call);                                    \
        for (size_t i = 0; i < COUNT(a); i++) printf(" %#x", a[i]);  \
        call;                                                        \
        printf(": %#x\n", glGetError());                             \
    } while (0)

static uint64_t state;

/* splitmix64 */
static inline unsigned below(unsigned bound) {
    uint64_t z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return (z ^ z >> 31) % bound;
}

static inline GLint pick(const GLint *values, unsigned count) {
    unsigned first = below(count), second = below(count);
    return values[below(2) ? 0 : first < second || below(2) ? first : second];
}

#endif
