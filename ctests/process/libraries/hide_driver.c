/* For LD_AUDIT: the machine seems to have no libEGL but glesguard's link. */
#include <link.h>
#include <string.h>

unsigned la_version(unsigned version) { return version; }

char *la_objsearch(const char *name, uintptr_t *, unsigned) {
    return strstr(name, "/libEGL.so") && !strstr(name, "/lib/glesguard/") ? NULL : (char *)name;
}
