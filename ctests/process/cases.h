/* A program of named cases, each run in a process of its own. */
#ifndef CASES_H
#define CASES_H

#include "harness.h"

#include <pthread.h>

#define CASE(name) {#name, name}

struct named_case {
    const char *name;
    void (*run)(void);
};

/* `cases` ends with an empty one. */
static inline int run_case(const struct named_case *cases, const char *name) {
    for (; name && cases->name; cases++)
        if (strcmp(cases->name, name) == 0) return cases->run(), 0;
    puts("no such case");
    return 2;
}

static inline void on_new_thread(void *(*work)(void *), void *argument) {
    pthread_t thread;
    EXPECT(pthread_create(&thread, NULL, work, argument), 0);
    EXPECT(pthread_join(thread, NULL), 0);
}

/* Raises error[incomplete-missing-attachment] at the line where it is used. */
#define MISTAKE() \
    (framebuffer(), RAISES(glClear(GL_COLOR_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION))

#endif
