// Callbacks that throw through GL calls. The context must still be checked afterwards.
#include "cases.h"

#include <glesguard.h>
#include <stdexcept>

template <typename Call> static bool throws(Call call) {
    try {
        call();
    } catch (const std::runtime_error &) {
        return true;
    }
    return false;
}

static void from_debug_callback() {
    new_context(ES32, nullptr);
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageCallback([](GLenum, GLenum, GLuint, GLenum, GLsizei, const GLchar *text,
                              const void *) { throw std::runtime_error(text); },
                           nullptr);
    EXPECT(throws([] { glLineWidth(-1); }), true);
    EXPECT(throws([] { glBindFramebuffer(JUNK, 0); }), true);
    EXPECT(throws([] { glRenderbufferStorage(JUNK, GL_RGBA8, 1, 1); }), true);
    glDebugMessageCallback(nullptr, nullptr);
    while (glGetError() != GL_NO_ERROR) {}
    MISTAKE();
}

static void from_finding_callback() {
    new_context(ES3, nullptr);
    glesguard_set_callback(
        [](const glesguard_finding *finding, void *) { throw std::runtime_error(finding->message); },
        nullptr);
    EXPECT(throws([] { glBindFramebuffer(JUNK, 0); }), true);
    glesguard_set_callback(nullptr, nullptr);
    while (glGetError() != GL_NO_ERROR) {}
    MISTAKE();
}

int main(int, char **arguments) {
    const named_case cases[] = {CASE(from_debug_callback), CASE(from_finding_callback), {}};
    return run_case(cases, arguments[1]);
}
