/* What sets the WebGL profiles apart. ctests/browser compares many more uses with a browser. */
#include "cases.h"

#define RESTRICTED "error[restricted-call]"
#define SAME_FRAME "error[same-frame-wait]"

PAIR(fence_awaited_in_its_own_frame, ES3, "webgl2", ES3_HOSTS, SAME_FRAME, "glClientWaitSync") {
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFinish();
    EXPECT(glClientWaitSync(fence, 0, 0), GL_TIMEOUT_EXPIRED);
    while (glClientWaitSync(fence, 0, 0) == GL_TIMEOUT_EXPIRED)
        if (!faulty) clear();
    glDeleteSync(fence);
}

PAIR(query_read_in_its_own_frame, ES3, "webgl2", ES3_HOSTS, SAME_FRAME, "glGetQueryObjectuiv") {
    GLuint query, result;
    glGenQueries(1, &query);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    if (!faulty) clear();
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
}

PAIR(reversed_depth_range, ES2, "webgl1", ALL, RESTRICTED, "glDepthRangef") {
    RAISES(glDepthRangef(faulty, 0.5f), faulty ? GL_INVALID_OPERATION : GL_NO_ERROR);
}

PAIR(constant_colour_with_constant_alpha, ES2, "webgl1", ALL, RESTRICTED, "glBlendFunc") {
    glBlendFunc(GL_CONSTANT_COLOR, faulty ? GL_CONSTANT_ALPHA : GL_ONE_MINUS_CONSTANT_COLOR);
}

PAIR(attribute_name_that_webgl_reserves, ES2, "webgl1", ALL, RESTRICTED, "glBindAttribLocation") {
    glBindAttribLocation(solid_program(), 1, faulty ? "webgl_normal" : "normal");
}

PAIR(uniform_location_that_was_never_set, ES2, "webgl1", ALL, "portability[ignored-uniform]", "glUniform1i") {
    GLint location = glGetUniformLocation(sampling_program(), "image");
    RAISES(glUniform1i(faulty ? 0 : location, 1), GL_NO_ERROR);
    GLint unit = -1;
    glGetUniformiv(integer(GL_CURRENT_PROGRAM), location, &unit);
    EXPECT(unit, !faulty);
}

PAIR(draw_with_no_program_on_webgl, ES2, "webgl1", ALL, RESTRICTED, "glDrawArrays") {
    if (!faulty) solid_program();
    bind_triangle();
    draw();
}

PAIR(name_of_the_programs_own_on_webgl, ES2, "webgl1", ALL, "error[name-not-generated]", "glBindTexture") {
    glBindTexture(GL_TEXTURE_2D, faulty ? 77 : texture(GL_TEXTURE_2D));
}

PAIR(mapping_that_emscripten_does_not_emulate, ES3, "webgl2-full", ES3_HOSTS, RESTRICTED, "glMapBufferRange") {
    bind_triangle();
    GLbitfield access = GL_MAP_WRITE_BIT | (faulty ? 0 : GL_MAP_INVALIDATE_BUFFER_BIT);
    if (glMapBufferRange(GL_ARRAY_BUFFER, 0, 16, access)) glUnmapBuffer(GL_ARRAY_BUFFER);
}

CLEAN(client_arrays_in_a_full_build, ES2, "webgl1-full", ALL) {
    solid_program();
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, (float[]){-1, -1, 3, -1, -1, 3});
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT(pixel(), GREEN);
}

CLEAN(webgl_images_start_as_zero, ES2, "webgl1", ALL) {
    GLuint name = filled_texture();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    target(name);
    EXPECT(pixel(), 0);
}

CLEAN(webgl_variables_start_as_zero_or_with_a_uniform, ES2, "webgl1", ALL) {
    program(VERTEX_100, "precision mediump float; uniform float u; float green = u + 1.0;"
                        "void main() { vec4 sum; sum.ga += green; gl_FragColor = sum; }");
    bind_triangle();
    draw();
    EXPECT(pixel(), GREEN);
}

CLEAN(storage_of_a_deleted_renderbuffer_blanks_no_other, ES3, "webgl2", ES3_HOSTS) {
    EGLContext first = eglGetCurrentContext();
    GLuint name = renderbuffer(GL_RGBA8, SIZE, SIZE);
    EGLContext second = new_context(ES3, first);
    glDeleteRenderbuffers(1, &name);
    framebuffer();
    attach_renderbuffer(COLOR0, renderbuffer(GL_RGBA8, SIZE, SIZE));
    glClearColor(0, 1, 0, 1);
    clear();
    glFinish();
    make_current(first);
    RAISES(glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, SIZE, SIZE), GL_NO_ERROR);
    glFinish();
    make_current(second);
    EXPECT(pixel(), GREEN);
}

/* Not on ANGLE, which gives the probe the freed name, and unbinds both textures when that is deleted. */
SEES(refused_upload_leaves_a_deleted_texture_bound, ES3, "webgl2", MESA) {
    EGLContext first = eglGetCurrentContext();
    GLuint name = stored_texture(GL_RGBA8, 1);
    new_context(ES3, first);
    glDeleteTextures(1, &name);
    make_current(first);
    RAISES(glBindTexture(GL_TEXTURE, 0), GL_INVALID_ENUM);
    RAISES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL), GL_INVALID_OPERATION);
    GLint is_immutable = GL_FALSE;
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_IMMUTABLE_FORMAT, &is_immutable);
    EXPECT(is_immutable, GL_TRUE);
}
