/* One short piece of work, done through whichever functions a program can find. It binds a
 * framebuffer twice and makes one mistake, so a report shows whether the calls were checked. */
#ifndef SCENARIO_H
#define SCENARIO_H

#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition) \
    ((condition) ? (void)0 : (printf("%s:%d: not so: %s\n", __FILE__, __LINE__, #condition), exit(1)))

typedef void *finder(const char *name);

void open_egl(finder *find);
void close_egl(finder *find);
void open_glx(finder *find);
/* Prints the renderer. */
void run_scenario(finder *find);

#endif
