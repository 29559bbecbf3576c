/* The scenario through dlopen: loaded WINDOW-LIBRARY GL-SOURCE [SUFFIX | reload]
 * GL-SOURCE is a library, "getter" for *GetProcAddress, or "global:LIBRARY" for RTLD_DEFAULT.
 * SUFFIX goes on the framebuffer functions' names. */
#include "scenario.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

static void *window_library, *gl_library;
static void *(*getter)(const char *);
static const char *suffix = "";

static void *checked_dlsym(void *library, const char *name) {
    void *function = dlsym(library, name);
    REQUIRE((dlerror() == NULL) == (function != NULL));
    return function;
}

static void *in_window_library(const char *name) { return checked_dlsym(window_library, name); }

static void *in_gl_source(const char *name) {
    char whole[64];
    snprintf(whole, sizeof whole, "%s%s", name, strstr(name, "Framebuffer") ? suffix : "");
    return getter ? getter(whole) : checked_dlsym(gl_library, whole);
}

static void *load(const char *name, int flags) {
    void *library = dlopen(name, RTLD_NOW | flags);
    if (!library) puts(dlerror()), exit(1);
    return library;
}

static void run(const char *window_name, const char *source) {
    bool is_glx = strstr(window_name, "libGL");
    window_library = load(window_name, RTLD_LOCAL);
    if (strcmp(source, "getter") == 0)
        getter = in_window_library(is_glx ? "glXGetProcAddressARB" : "eglGetProcAddress");
    else if (strncmp(source, "global:", 7) == 0)
        load(source + 7, RTLD_GLOBAL), gl_library = RTLD_DEFAULT;
    else
        gl_library = load(source, RTLD_LOCAL);
#ifdef WITHOUT_GLX
    open_egl(in_window_library);
#else
    (is_glx ? open_glx : open_egl)(in_window_library);
#endif
    run_scenario(in_gl_source);
    if (is_glx) return;
    close_egl(in_window_library);
    REQUIRE(!gl_library || dlclose(gl_library) == 0);
    REQUIRE(dlclose(window_library) == 0);
}

int main(int count, char **arguments) {
    REQUIRE(count >= 3);
    if (count > 3 && strcmp(arguments[3], "reload") == 0)
        run(arguments[1], arguments[2]);
    else if (count > 3)
        suffix = arguments[3];
    run(arguments[1], arguments[2]);
}
