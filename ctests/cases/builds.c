/* Shaders and programs that fail to build. */
#include "cases.h"

#define USED "error[shader-build]"
#define UNUSED "note[shader-build]"

static GLuint shader(GLenum type, const char *text) {
    GLuint name = glCreateShader(type);
    glShaderSource(name, 1, &text, NULL);
    glCompileShader(name);
    return name;
}

static GLuint unchecked_program(const char *fragment) {
    GLuint name = glCreateProgram();
    GLuint shaders[] = {shader(GL_VERTEX_SHADER, VERTEX_100), shader(GL_FRAGMENT_SHADER, fragment)};
    for (int i = 0; i < 2; i++) glAttachShader(name, shaders[i]), glDeleteShader(shaders[i]);
    glLinkProgram(name);
    return name;
}

static const char GOOD[] = "uniform lowp vec4 color; void main() { gl_FragColor = color; }";
static const char MISSPELT[] = "uniform lowp vec4 color; void main() { gl_FragColor = colour; }";

PAIR(program_that_did_not_compile, ES2, "host", ALL, USED, "glUseProgram") {
    GLuint name = unchecked_program(faulty ? MISSPELT : GOOD);
    for (int frame = 0; frame < 2; frame++) {
        glUseProgram(name);
        glUniform4f(glGetUniformLocation(name, "color"), 0, 1, 0, 1);
        draw();
    }
}

PAIR(program_that_did_not_link, ES2, "es2", ALL, USED, "glUseProgram") {
    glUseProgram(unchecked_program(faulty ? "varying lowp vec4 other; void main() { gl_FragColor = other; }" : GOOD));
}

PAIR(program_that_was_never_linked, ES2, "host", ALL, USED, "glUseProgram") {
    glUseProgram(faulty ? glCreateProgram() : unchecked_program(GOOD));
}

PAIR(locations_of_a_failed_program, ES2, "host", ALL, USED, "glGetAttribLocation") {
    GLuint name = unchecked_program(faulty ? MISSPELT : GOOD);
    glGetAttribLocation(name, "p");
    glUseProgram(name);
}

PAIR(program_that_failed_in_the_background, ES2, "host", MESA | MESA_ES2, USED, "glUseProgram") {
    PROC(GLMAXSHADERCOMPILERTHREADSKHR, glMaxShaderCompilerThreadsKHR)(2);
    glUseProgram(unchecked_program(faulty ? MISSPELT : GOOD));
}

PAIR(shader_that_is_only_tried, ES2, "host", ALL, UNUSED, "glCompileShader") {
    glDeleteShader(shader(GL_FRAGMENT_SHADER, faulty ? MISSPELT : GOOD));
}

PAIR(program_that_is_never_used, ES2, "host", ALL, UNUSED, "glCompileShader") {
    unchecked_program(faulty ? MISSPELT : GOOD);
    solid_program();
    draw();
}

PAIR(failed_relink_keeps_the_old_program, ES2, "host", ALL, UNUSED, "glLinkProgram") {
    GLuint name = solid_program();
    GLuint attached[2];
    glGetAttachedShaders(name, 2, NULL, attached);
    if (faulty) glDetachShader(name, attached[0]);
    glLinkProgram(name);
    draw();
}
