/* Faults whose findings must say certain things. */
#include "cases.h"

static void refused_upload(void) {
    new_context(ES3, NULL);
    GLuint image = texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIZE, SIZE, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, NULL);
    target(image);
    clear();
}

static void misspelt_shader(void) {
    new_context(ES2, NULL);
    const char *texts[] = {VERTEX_100, "void main() {\n  gl_FragColor = colour;\n}\n"};
    GLuint name = glCreateProgram();
    for (int i = 0; i < 2; i++) {
        GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &texts[i], NULL);
        glCompileShader(shader);
        glAttachShader(name, shader);
    }
    glLinkProgram(name);
    glUseProgram(name);
    glUniform1f(0, 1);
    glUniform1i(1, 1);
}

static void program_binary(void) {
    new_context(ES3, NULL);
    static char binary[1 << 20];
    GLsizei length = 0;
    GLenum format = 0;
    glGetProgramBinary(solid_program(), sizeof binary, &length, &format, binary);
    RAISES(glProgramBinary(glCreateProgram(), format, binary, length), 0);
}

static void no_error_context(void) {
    make_current(try_context(ES2, NULL, (EGLint[]){EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_TRUE, EGL_NONE}));
    clear();
}

static void es1_only(void) {
    new_context(ES1, NULL);
    clear();
}

int main(int, char **arguments) {
    const struct named_case cases[] = {CASE(refused_upload),   CASE(misspelt_shader), CASE(program_binary),
                                       CASE(no_error_context), CASE(es1_only),        {0}};
    int status = run_case(cases, arguments[1]);
    finish_work();
    return status;
}
