/* Callbacks that call GL again. */
#include "cases.h"

#include <glesguard.h>

static GLuint green;
static int calls;

static void use_gl(void) {
    calls++;
    GLint before = integer(GL_FRAMEBUFFER_BINDING);
    glBindFramebuffer(FB, green);
    EXPECT(glCheckFramebufferStatus(FB), GL_FRAMEBUFFER_COMPLETE);
    glBindFramebuffer(FB, before);
}

static void prepare(void) {
    new_context(ES32, NULL);
    green = target(filled_texture());
}

static void on_message(GLenum, GLenum type, GLuint, GLenum, GLsizei, const GLchar *, const void *) {
    if (type == GL_DEBUG_TYPE_ERROR) use_gl();
}

static void debug_callback(void) {
    prepare();
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageCallback(on_message, NULL);
    MISTAKE();
    printf("%d messages\n", calls);
}

static void on_finding(const glesguard_finding *finding, void *) {
    use_gl();
    EXPECT(glesguard_read_findings(NULL, NULL), calls);
    if (strcmp(finding->call, "glClear") == 0) glBindFramebuffer(JUNK, 0);
}

static void finding_callback(void) {
    prepare();
    glesguard_set_callback(on_finding, NULL);
    framebuffer();
    clear();
    EXPECT(calls, 2);
    EXPECT(glesguard_finding_count(GLESGUARD_FAILING), 2);
}

static void leave(const glesguard_finding *, void *) { exit(0); }

static void exit_from_callback(void) {
    prepare();
    glesguard_set_callback(leave, NULL);
    MISTAKE();
    exit(1);
}

int main(int, char **arguments) {
    const struct named_case cases[] = {CASE(debug_callback), CASE(finding_callback),
                                       CASE(exit_from_callback), {0}};
    return run_case(cases, arguments[1]);
}
