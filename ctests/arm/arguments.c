/* The call site rides in a float register, which must be none that holds an argument. This reads
 * arguments back from the driver, and prints the line of each call that it gets wrong on purpose. */
#include "harness.h"

#define WRONG(call) (printf("%d\n", __LINE__), call, EXPECT(glGetError() != GL_NO_ERROR, true))
#define HOLDS(read, ...)                                         \
    do {                                                         \
        GLfloat got[8] = {0}, wanted[8] = {__VA_ARGS__};         \
        read;                                                    \
        EXPECT(memcmp(got, wanted, sizeof got), 0);              \
    } while (0)

static void floats(void) {
    glClearDepthf(.25f);
    HOLDS(glGetFloatv(GL_DEPTH_CLEAR_VALUE, got), .25f);
    glDepthRangef(.25f, .75f);
    HOLDS(glGetFloatv(GL_DEPTH_RANGE, got), .25f, .75f);
    glVertexAttrib3f(1, 2, 3, 4);
    HOLDS(glGetVertexAttribfv(1, GL_CURRENT_VERTEX_ATTRIB, got), 2, 3, 4, 1);
    glClearColor(.125f, .25f, .5f, .75f);
    HOLDS(glGetFloatv(GL_COLOR_CLEAR_VALUE, got), .125f, .25f, .5f, .75f);
    glSampleCoverage(.5f, GL_TRUE);
    HOLDS((glGetFloatv(GL_SAMPLE_COVERAGE_VALUE, got), glGetFloatv(GL_SAMPLE_COVERAGE_INVERT, got + 1)), .5f, 1);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    HOLDS(glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, got), GL_LINEAR);
    if (!strstr((const char *)glGetString(GL_VERSION), "ES 3.2")) return;
    glPrimitiveBoundingBox(1, 2, 3, 4, 5, 6, 7, 8);
    HOLDS(glGetFloatv(GL_PRIMITIVE_BOUNDING_BOX, got), 1, 2, 3, 4, 5, 6, 7, 8);
}

static void sites(void) {
    WRONG(glBindFramebuffer(JUNK, 0));
    WRONG(glLineWidth(-1));
    WRONG(glTexParameterf(JUNK, GL_TEXTURE_MIN_FILTER, 1));
    WRONG(glUniform2f(0, 1, 2));
    WRONG(glVertexAttrib3f(JUNK, 1, 2, 3));
    WRONG(glVertexAttrib4f(JUNK, 1, 2, 3, 4));
    WRONG(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, JUNK, NULL));
}

static void doubles(void) {
    new_context(GL_COMPAT, EGL_NO_CONTEXT);
    ((void (*)(double))eglGetProcAddress("glClearDepth"))(.375);
    HOLDS(glGetFloatv(GL_DEPTH_CLEAR_VALUE, got), .375f);
    ((void (*)(double, double))eglGetProcAddress("glDepthRange"))(.125, .625);
    HOLDS(glGetFloatv(GL_DEPTH_RANGE, got), .125f, .625f);
}

int main(void) {
    new_context(ES2, EGL_NO_CONTEXT);
    floats();
    sites();
    doubles();
    return 0;
}
