/* Preloaded, it lets an emulated program start another, which the kernel could not. */
#include <stdlib.h>
#include <unistd.h>

int execvp(const char *program, char *const arguments[]) {
    size_t count = 1;
    while (arguments[count]) count++;
    const char *whole[count + 2];
    whole[0] = getenv("RIG_EMULATOR");
    whole[1] = program;
    for (size_t i = 1; i <= count; i++) whole[i + 1] = arguments[i];
    return execv(whole[0], (char **)whole);
}
