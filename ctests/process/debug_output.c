/* Prints all that a program can see of GL errors and debug output, to compare with the bare driver. */
#include "cases.h"

#include <setjmp.h>

#define API GL_DEBUG_SOURCE_API
#define ERROR GL_DEBUG_TYPE_ERROR
#define ANY GL_DONT_CARE
#define KHR(TYPE, name) PROC(TYPE##KHR, name##KHR)

static jmp_buf recovery;
static GLuint last_id;
static enum { RETURNS, JUMPS, READS_ERROR } manner;

static void GL_APIENTRY print(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                              const GLchar *text, const void *user) {
    if (type == GL_DEBUG_TYPE_PERFORMANCE || source == GL_DEBUG_SOURCE_SHADER_COMPILER) return;
    printf("callback %#x %#x %#x %d %s (%s)\n", source, type, severity, length, text, (const char *)user);
    if (type == ERROR) last_id = id;
    if (manner == READS_ERROR) printf("in the callback: %#x\n", glGetError());
    if (manner == JUMPS) longjmp(recovery, 1);
}

static void show(const char *step) {
    void *function = NULL, *user = NULL;
    GLboolean is_on = 9;
    KHR(GLGETPOINTERV, glGetPointerv)(GL_DEBUG_CALLBACK_FUNCTION, &function);
    KHR(GLGETPOINTERV, glGetPointerv)(GL_DEBUG_CALLBACK_USER_PARAM, &user);
    glGetBooleanv(GL_DEBUG_OUTPUT, &is_on);
    printf("%s: output %d %d, synchronous %d, callback %d %d, user %s, logged %d, depth %d, errors", step,
           glIsEnabled(GL_DEBUG_OUTPUT), is_on, glIsEnabled(GL_DEBUG_OUTPUT_SYNCHRONOUS), function != NULL,
           function == (void *)print, user ? (char *)user : "none", integer(GL_DEBUG_LOGGED_MESSAGES),
           integer(GL_DEBUG_GROUP_STACK_DEPTH));
    for (GLenum error; (error = glGetError());) printf(" %#x", error);
    puts("");
}

/* An untracked call, one that a rule explains, and one after which the library asks the driver. */
static void fail(void) {
    glLineWidth(-1);
    glBindFramebuffer(JUNK, 0);
    framebuffer();
    clear();
    glBindFramebuffer(FB, 0);
}

static void control(GLenum source, GLenum type, GLenum severity, GLboolean on) {
    KHR(GLDEBUGMESSAGECONTROL, glDebugMessageControl)(source, type, severity, 0, NULL, on);
}

static void listen(void) {
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    KHR(GLDEBUGMESSAGECALLBACK, glDebugMessageCallback)(print, "mine");
}

static void switches(void) {
    show("new"), fail(), show("output off");
    KHR(GLDEBUGMESSAGECALLBACK, glDebugMessageCallback)(print, "first");
    fail(), show("a callback, with output off");
    listen(), fail(), show("on");
    glDisable(GL_DEBUG_OUTPUT), glDisable(GL_DEBUG_OUTPUT_SYNCHRONOUS), fail(), show("off again");
}

static void filters(void) {
    listen(), glLineWidth(-1);
    control(ANY, ANY, ANY, GL_FALSE), fail(), show("nothing");
    control(API, ERROR, GL_DEBUG_SEVERITY_LOW, GL_TRUE), fail(), show("another severity");
    KHR(GLPUSHDEBUGGROUP, glPushDebugGroup)(GL_DEBUG_SOURCE_APPLICATION, 1, -1, "outer");
    control(ANY, ANY, ANY, GL_TRUE), fail(), show("all, in a group");
    KHR(GLPUSHDEBUGGROUP, glPushDebugGroup)(GL_DEBUG_SOURCE_APPLICATION, 2, -1, "inner");
    glLineWidth(-1);
    KHR(GLDEBUGMESSAGECONTROL, glDebugMessageControl)(API, ERROR, ANY, 1, &last_id, GL_FALSE);
    fail(), show("less one id");
    KHR(GLDEBUGMESSAGEINSERT, glDebugMessageInsert)(GL_DEBUG_SOURCE_APPLICATION, ERROR, 3, GL_DEBUG_SEVERITY_HIGH, 3, "own");
    for (int i = 0; i < 3; i++) KHR(GLPOPDEBUGGROUP, glPopDebugGroup)(), fail(), show("popped");
    control(JUNK, ANY, ANY, GL_TRUE), fail(), show("a refused control");
}

static void logged(void) {
    glEnable(GL_DEBUG_OUTPUT);
    control(ANY, GL_DEBUG_TYPE_PERFORMANCE, ANY, GL_FALSE);
    for (int i = 0; i < 5; i++) fail();
    show("logged");
    char text[300];
    GLenum types[20];
    GLsizei lengths[20];
    for (int size = 4; size <= 300; size += 148) {
        GLuint count = KHR(GLGETDEBUGMESSAGELOG, glGetDebugMessageLog)(20, size, NULL, types, NULL, NULL, lengths, text);
        const char *next = text;
        for (GLuint i = 0; i < count; next += lengths[i++]) printf("log %#x %d %s\n", types[i], lengths[i], next);
        printf("next %d\n", integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH));
    }
    printf("%u with no text\n", KHR(GLGETDEBUGMESSAGELOG, glGetDebugMessageLog)(20, 0, NULL, NULL, NULL, NULL, NULL, NULL));
    show("read");
}

static void leaving(void) {
    listen();
    manner = READS_ERROR, glLineWidth(-1), show("read in the callback");
    manner = JUMPS;
    if (!setjmp(recovery)) glLineWidth(-1);
    show("after a jump");
    if (!setjmp(recovery)) glBindFramebuffer(JUNK, 0);
    manner = RETURNS, fail(), show("after another");
}

int main(int, char **arguments) {
    const struct named_case cases[] = {CASE(switches), CASE(filters), CASE(logged), CASE(leaving), {0}};
    new_context(ES2, NULL);
    int status = run_case(cases, arguments[1]);
    finish_work();
    return status;
}
