/* Prints each version of ES that GLX makes a context for. */
#include "scenario.h"

#include <GL/glx.h>
#include <stdio.h>

static int ignore(Display *x, XErrorEvent *error) { return (void)x, (void)error, 0; }

int main(void) {
    Display *x = XOpenDisplay(NULL);
    REQUIRE(x);
    XSetErrorHandler(ignore);
    int count;
    GLXFBConfig config = *glXChooseFBConfig(x, DefaultScreen(x), (const int[]){None}, &count);
    PFNGLXCREATECONTEXTATTRIBSARBPROC create =
        (PFNGLXCREATECONTEXTATTRIBSARBPROC)glXGetProcAddress((const GLubyte *)"glXCreateContextAttribsARB");
    const int versions[] = {20, 30, 31, 32};
    for (int i = 0; i < 4; i++) {
        const int wanted[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, versions[i] / 10, GLX_CONTEXT_MINOR_VERSION_ARB, versions[i] % 10,
                              GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES2_PROFILE_BIT_EXT, None};
        if (create(x, config, NULL, True, wanted)) printf("%d ", versions[i]);
    }
}
