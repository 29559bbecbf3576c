/* Two passes make the same mistake through one function. */
#include "harness.h"

#define KEPT __attribute__((noipa)) static void

static volatile int calls;

KEPT bind_wrongly(void) { glBindFramebuffer(JUNK, 0), calls++; }
KEPT blur_pass(void) { bind_wrongly(), calls++; }
KEPT shadow_pass(void) { bind_wrongly(), calls++; }

int main(void) {
    new_context(ES2, EGL_NO_CONTEXT);
    blur_pass();
    shadow_pass();
    return 0;
}
