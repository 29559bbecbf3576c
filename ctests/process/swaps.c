/* What a surface holds after eglSwapBuffers. */
#include "cases.h"

#include <X11/Xlib.h>

static EGLSurface surface;

/* Returns false if the driver has no config with all these surface bits. */
static bool open_surface(EGLint type) {
    Display *x = XOpenDisplay(NULL);
    EXPECT(x != NULL, true);
    const EGLAttrib swiftshader[] = {0x3203, 0x3450, 0x3209, 0x3487, EGL_NONE};
    display = strstr(eglQueryString(NULL, EGL_EXTENSIONS), "EGL_ANGLE_platform_angle")
                  ? eglGetPlatformDisplay(0x3202, x, swiftshader)
                  : eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x, NULL);
    EXPECT(eglInitialize(display, NULL, NULL), EGL_TRUE);
    const EGLint wanted[] = {EGL_SURFACE_TYPE, type, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT,
                             EGL_DEPTH_SIZE, 16, EGL_NONE};
    EGLint found = 0;
    EXPECT(eglChooseConfig(display, wanted, &config, 1, &found), EGL_TRUE);
    if (!found) return false;
    const EGLint size[] = {EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, EGL_NONE};
    Window window = XCreateSimpleWindow(x, DefaultRootWindow(x), 0, 0, SIZE, SIZE, 0, 0, 0);
    XMapWindow(x, window);
    XSync(x, False);
    surface = type == EGL_PBUFFER_BIT ? eglCreatePbufferSurface(display, config, size)
                                      : eglCreateWindowSurface(display, config, window, NULL);
    EXPECT(eglMakeCurrent(display, surface, surface, try_context(ES2, NULL, NULL)), EGL_TRUE);
    return true;
}

static void frame(void) {
    clear();
    EXPECT(eglSwapBuffers(display, surface), EGL_TRUE);
}

static void draw_with_depth_test(void) {
    solid_program();
    glEnable(GL_DEPTH_TEST);
    draw();
}

static void first_frame(EGLint type) {
    EXPECT(open_surface(type), true);
    frame();
}

static void read_window(void) {
    first_frame(EGL_WINDOW_BIT);
    pixel();
}

static void depth_test(void) {
    first_frame(EGL_WINDOW_BIT);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_with_depth_test();
}

static void asked_to_destroy(void) {
    EXPECT(open_surface(EGL_WINDOW_BIT), true);
    EGLint behavior;
    EXPECT(eglSurfaceAttrib(display, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_DESTROYED), EGL_TRUE);
    EXPECT(eglQuerySurface(display, surface, EGL_SWAP_BEHAVIOR, &behavior), EGL_TRUE);
    frame();
    pixel();
}

static void cleared(void) {
    first_frame(EGL_WINDOW_BIT);
    clear();
    draw_with_depth_test();
    pixel();
}

static void pbuffer(void) {
    first_frame(EGL_PBUFFER_BIT);
    pixel();
    draw_with_depth_test();
}

/* These two say whether the driver keeps the colour. */
static void preserved(void) {
    if (!open_surface(EGL_WINDOW_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT)) open_surface(EGL_WINDOW_BIT);
    puts(eglSurfaceAttrib(display, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED) ? "kept" : "lost");
    frame();
    pixel();
}

static void buffer_age(void) {
    first_frame(EGL_WINDOW_BIT);
    EGLint age;
    puts(eglQuerySurface(display, surface, EGL_BUFFER_AGE_EXT, &age) ? "kept" : "lost");
    pixel();
}

int main(int, char **arguments) {
    const struct named_case cases[] = {
        CASE(read_window), CASE(depth_test), CASE(asked_to_destroy), CASE(cleared),
        CASE(pbuffer),     CASE(preserved),  CASE(buffer_age),       {0},
    };
    return run_case(cases, arguments[1]);
}
