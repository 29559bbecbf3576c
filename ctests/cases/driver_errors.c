/* Errors that only the driver knows of. */
#include "cases.h"

#define DRIVER "error[driver-error]"
#define PROBE "note[driver-error]"

PAIR(error_of_an_untracked_function, ES2, "host", ALL, DRIVER, "glLineWidth") {
    RAISES(glLineWidth(faulty ? -1 : 1), faulty ? GL_INVALID_VALUE : 0);
}

PAIR(error_under_a_target, ES2, "es2", ALL, DRIVER, "glBindBuffer") {
    glBindBuffer(faulty ? JUNK : GL_ARRAY_BUFFER, 0);
}

PAIR(error_of_a_tracked_function, ES2, "host", ALL, DRIVER, "glDepthFunc") { glDepthFunc(faulty ? JUNK : GL_LESS); }

PAIR(error_of_a_cached_draw, ES2, "host", ALL, DRIVER, "glDrawArrays") {
    solid_program();
    for (int i = 0; i < 3; i++) draw();
    RAISES(glDrawArrays(faulty ? JUNK : GL_TRIANGLES, 0, 3), faulty ? GL_INVALID_ENUM : 0);
}

PAIR(refused_upload, ES2, "host", ALL, DRIVER, "glTexImage2D") {
    texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, faulty ? GL_LUMINANCE : GL_RGBA, GL_UNSIGNED_BYTE, NULL);
}

PAIR(error_of_a_function_that_is_looked_up, ES2, "host", ALL, DRIVER, "glUnmapBufferOES") {
    PFNGLUNMAPBUFFEROESPROC unmap = PROC(GLUNMAPBUFFEROES, glUnmapBufferOES);
    if (faulty) RAISES(unmap(GL_ARRAY_BUFFER), GL_INVALID_OPERATION);
}

PAIR(error_of_a_function_with_many_arguments, ES32, "host", LLVMPIPE, DRIVER, "glVertexAttrib4f") {
    glVertexAttrib4f(faulty ? 9999 : 0, 1, 2, 3, 4);
}

PAIR(error_of_a_desktop_function, GL_COMPAT, "host", MESA, DRIVER, "glMatrixMode") {
    void (*mode)(GLenum) = (void (*)(GLenum))eglGetProcAddress("glMatrixMode");
    RAISES(mode(faulty ? JUNK : 0x1700), faulty ? GL_INVALID_ENUM : 0);
}

PAIR(error_with_debug_output_off, ES2, "host", ALL, DRIVER, "glLineWidth") {
    glDisable(GL_DEBUG_OUTPUT);
    PROC(GLDEBUGMESSAGECONTROLKHR, glDebugMessageControlKHR)(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_FALSE);
    glLineWidth(faulty ? -1 : 1);
}

PAIR(query_whose_error_is_read_at_once, ES2, "host", ALL, PROBE, "glGetIntegerv") {
    RAISES(integer(faulty ? JUNK : GL_MAX_TEXTURE_SIZE), faulty ? GL_INVALID_ENUM : 0);
}

PAIR(untracked_query_whose_error_is_read_at_once, ES2, "host", ALL, PROBE, "glGetVertexAttribiv") {
    GLint value;
    RAISES(glGetVertexAttribiv(0, faulty ? JUNK : GL_VERTEX_ATTRIB_ARRAY_SIZE, &value), faulty ? GL_INVALID_ENUM : 0);
}

PAIR(query_whose_error_is_read_a_call_later, ES2, "host", ALL, DRIVER, "glIsEnabled") {
    glIsEnabled(faulty ? JUNK : GL_BLEND);
    RAISES(glLineWidth(1), faulty ? GL_INVALID_ENUM : 0);
}

PAIR(query_that_is_the_last_call, ES2, "host", ALL, DRIVER, "glGetIntegerv") {
    integer(faulty ? JUNK : GL_MAX_TEXTURE_SIZE);
    if (faulty) exit(0);
}

PAIR(es2_call_on_es1, ES2, "host", MESA, "error[es1-context]", "glCreateShader") {
    new_context(faulty ? ES1 : ES2, EGL_NO_CONTEXT);
    clear();
    glCreateShader(GL_VERTEX_SHADER);
    glCreateProgram();
}
