/* Cases that tests/library runs, each in a process of its own, on each of its drivers. */
#ifndef CASES_H
#define CASES_H

#include "harness.h"

enum driver { LLVMPIPE = 1, SOFTPIPE = 2, MESA_ES2 = 4, ANGLE = 8 };
#define ALL (LLVMPIPE | SOFTPIPE | MESA_ES2 | ANGLE)
#define ES3_HOSTS (LLVMPIPE | SOFTPIPE | ANGLE)
#define SAMPLING_HOSTS (LLVMPIPE | ANGLE) /* softpipe has no multisampling */
#define MESA (LLVMPIPE | SOFTPIPE)

struct test_case {
    const char *name, *profile, *finding, *call;
    enum api api;
    int drivers;
    void (*run)(bool faulty);
};
void add_case(struct test_case);

#define CASE_(name, api, profile, drivers, finding, call)                                   \
    static void name(bool faulty);                                                          \
    __attribute__((constructor)) static void add_##name(void) {                             \
        add_case((struct test_case){#name, profile, finding, call, api, drivers, name});    \
    }                                                                                       \
    static void name(__attribute__((unused)) bool faulty)

/* Runs twice. With `faulty` it must raise `finding`, as "class[rule]", at `call` and nothing else.
 * Without, it is the passing twin and must raise nothing. */
#define PAIR CASE_
/* A correct program: it must raise nothing, and leave no GL error. */
#define CLEAN(name, api, profile, drivers) CASE_(name, api, profile, drivers, "clean", "-")
/* Checks what the program itself sees; findings are not judged. */
#define SEES(name, api, profile, drivers) CASE_(name, api, profile, drivers, "any", "-")

#endif
