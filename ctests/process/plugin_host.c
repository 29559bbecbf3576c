/* Runs the `main` of a library whose own libraries stay out of the global scope. */
#include "scenario.h"

#include <dlfcn.h>

int main(int, char **arguments) {
    void *plugin = dlopen(arguments[1], RTLD_NOW | RTLD_LOCAL);
    REQUIRE(plugin);
    return ((int (*)(void))dlsym(plugin, "main"))();
}
