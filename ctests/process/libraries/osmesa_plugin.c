/* Draws with neither EGL nor GLX. */
#include <GL/osmesa.h>

int main(void) {
    unsigned pixel = 0;
    OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, 0), &pixel, GL_UNSIGNED_BYTE, 1, 1);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    return pixel != 0xffffffff;
}
