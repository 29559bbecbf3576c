/* Finds malloc on its first call, so a dlsym that allocates would recurse for ever, and one that
 * lost its caller would answer with this very function. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

static void *(*next_malloc)(size_t);

void *malloc(size_t size) {
    if (!next_malloc) next_malloc = dlsym(RTLD_NEXT, "malloc");
    return next_malloc(size);
}

__attribute__((destructor)) static void report(void) {
    if (next_malloc) puts("wrapped malloc");
}
