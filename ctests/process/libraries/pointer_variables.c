/* Keeps extension functions in global variables of their own names, as many libraries do. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <GLES2/gl2ext.h>
#include <stddef.h>

PFNEGLCREATEIMAGEKHRPROC eglCreateImageKHR;
PFNGLDISCARDFRAMEBUFFEREXTPROC glDiscardFramebufferEXT;

void discard_with_junk_target(void) {
    eglCreateImageKHR = (PFNEGLCREATEIMAGEKHRPROC)eglGetProcAddress("eglCreateImageKHR");
    glDiscardFramebufferEXT = (PFNGLDISCARDFRAMEBUFFEREXTPROC)eglGetProcAddress("glDiscardFramebufferEXT");
    glDiscardFramebufferEXT(0, 0, NULL);
}
