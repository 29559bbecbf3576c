/* Makes one mistake as a setuid process. Only root can start a real one; for any other user the
 * program stands in for the kernel's word. Prints which it was. */
#include "cases.h"

#include <dlfcn.h>
#include <sys/auxv.h>
#include <unistd.h>

#define NOBODY 65534

static bool pretends;

unsigned long getauxval(unsigned long type) {
    unsigned long (*real)(unsigned long) = dlsym(RTLD_NEXT, "getauxval");
    return type == AT_SECURE && pretends ? 1 : real(type);
}

int main(int, char **arguments) {
    if (getuid() == 0 && setreuid(NOBODY, 0) == 0) return execv(arguments[0], arguments);
    pretends = !getauxval(AT_SECURE);
    puts(pretends ? "pretended" : "real");
    new_context(ES3, NULL);
    MISTAKE();
}
