/* Programs, their names, and the locations of their uniforms. */
#include "uses.h"

USE(draw_without_program, BOTH) { draw(); }
USE(empty_draw_without_program, BOTH) { glDrawArrays(GL_POINTS, 0, 0); }
USE(draw_after_failed_link, BOTH) {
    GLuint name = unlinked(VERTEX_100, GREEN_100), shader;
    link_and_use(name), draws(GREEN);
    glGetAttachedShaders(name, 1, NULL, &shader), glDetachShader(name, shader), glLinkProgram(name);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}
USE(draw_after_new_link, BOTH) {
    GLuint name = unlinked(VERTEX_100, GREEN_100);
    link_and_use(name), glLinkProgram(name), draws(GREEN);
}
static void link_again(bool asks_again) {
    GLuint name = fragment(V100 "uniform float g; void main() { gl_FragColor = vec4(0, g, 0, 1); }");
    GLint location = glGetUniformLocation(name, "g");
    glUniform1f(location, 0), glLinkProgram(name);
    glUniform1f(asks_again ? glGetUniformLocation(name, "g") : location, 1), draws(GREEN);
}
USE(location_from_before_a_link, BOTH) { link_again(false); }
USE(location_from_after_a_link, BOTH) { link_again(true); }
USE(draw_with_deleted_program, BOTH) { glDeleteProgram(solid_program()), draws(GREEN); }
USE(deleted_shader_is_detached, BOTH) {
    GLuint name = unlinked(VERTEX_100, GREEN_100), shader;
    glGetAttachedShaders(name, 1, NULL, &shader), glDeleteShader(shader), glDetachShader(name, shader);
}
USE(deleted_shader_is_queried, BOTH) {
    GLuint name = unlinked(VERTEX_100, GREEN_100), shader;
    glGetAttachedShaders(name, 1, NULL, &shader), glDeleteShader(shader), glGetShaderiv(shader, GL_DELETE_STATUS, (GLint[1]){0});
}
USE(program_binary, W2) { glGetProgramBinary(solid_program(), 1 << 16, NULL, (GLenum[1]){0}, malloc(1 << 16)); }
USE(program_binary_length, W2) { glGetProgramiv(solid_program(), GL_PROGRAM_BINARY_LENGTH, (GLint[1]){0}), glFlush(); }
USE(program_binary_formats, W2) { EXPECT(integer(GL_NUM_PROGRAM_BINARY_FORMATS) + integer(GL_NUM_SHADER_BINARY_FORMATS), 0); }
USE(shader_compiler, BOTH) { EXPECT(integer(GL_SHADER_COMPILER), 1), glReleaseShaderCompiler(); }
USE(matrix_transposed, BOTH) {
    glUniformMatrix2fv(glGetUniformLocation(fragment(V100 "uniform mat2 m; void main() { gl_FragColor = vec4(m); }"), "m"), 1, GL_TRUE, CORNERS);
}
USE(uniform_name_length, W2) {
    GLuint name = fragment(F300 "uniform vec4 v; void main() { color = v; }");
    glGetActiveUniformsiv(name, 1, (GLuint[]){0}, GL_UNIFORM_NAME_LENGTH, (GLint[1]){0}), glFlush();
}
USE(feedback_name_length, W2) { glGetProgramiv(solid_program(), GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH, (GLint[1]){0}), glFlush(); }

/* Emscripten forgets a deleted name, even if the object lives on. */
static GLuint deleted_in_use(void) {
    GLuint name = sampling_program();
    return glDeleteProgram(name), name;
}
USE(deleted_program_is_used_again, BOTH) { glUseProgram(deleted_in_use()), draws(BLACK); }
USE(deleted_program_is_searched, BOTH) { EXPECT(glGetUniformLocation(deleted_in_use(), "image") >= 0, true); }
USE(deleted_program_is_queried, BOTH) { glGetProgramiv(deleted_in_use(), GL_DELETE_STATUS, (GLint[1]){0}), glFlush(); }
USE(deleted_program_is_linked, BOTH) { glLinkProgram(deleted_in_use()); }
USE(program_is_deleted_twice, BOTH) { glDeleteProgram(deleted_in_use()); }
USE(shader_is_deleted_twice, BOTH) {
    GLuint shader;
    glGetAttachedShaders(unlinked(VERTEX_100, GREEN_100), 1, NULL, &shader), glDeleteShader(shader), glDeleteShader(shader);
}

/* Emscripten numbers uniforms from 1. */
static GLint location_of_green(void) {
    return glGetUniformLocation(fragment(V100 "uniform float g[2]; void main() { gl_FragColor = vec4(0, g[0] + g[1], 0, 1); }"), "g");
}
USE(location_is_guessed, BOTH) { location_of_green(), glUniform1f(0, 1), draws(GREEN); }
USE(location_is_never_zero, BOTH) { EXPECT(location_of_green() > 0, true); }
USE(location_zero_overwrites_nothing, BOTH) { glUniform1f(location_of_green(), 1), glUniform1f(0, 0), draws(GREEN); }
USE(location_zero_has_no_type, BOTH) { location_of_green(), glUniform1i(0, 1), glUniform1iv(0, 1, (GLint[]){1}), glUniform3f(0, 1, 1, 1); }
USE(location_below_minus_one, BOTH) { location_of_green(), glUniform1f(-2, 1); }
USE(location_of_next_element, BOTH) { glUniform1f(location_of_green() + 1, 1), draws(GREEN); }
USE(location_is_read_back, BOTH) {
    GLint location = location_of_green();
    GLfloat value = 0;
    glUniform1fv(location, 2, (GLfloat[]){3, 4}), glGetUniformfv(integer(GL_CURRENT_PROGRAM), location + 1, &value), EXPECT(value, 4);
}
USE(sampler_is_moved, BOTH) {
    GLint location = glGetUniformLocation(sampling_program(), "image");
    glActiveTexture(GL_TEXTURE2), image(GL_RGBA, GL_RGBA, BYTES, ZEROS);
    glUniform1i(location, 2), draws(0), glUniform1iv(location, 1, (GLint[]){1}), draws(BLACK);
}
USE(uniform_without_values, W1) { glUniform1fv(location_of_green(), 0, CORNERS); }
USE(uniform_without_program, BOTH) { glUniform1f(-1, 0); }
