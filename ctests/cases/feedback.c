/* Feedback loops, and what only looks like one. */
#include "cases.h"

#define LOOP "undefined[feedback-loop]"

/* Attaches `level` of a written texture of three levels, which stays bound. */
static void mipmapped_target(int level) {
    GLuint image = stored_texture(GL_RGBA8, 3);
    target(image);
    clear();
    glGenerateMipmap(GL_TEXTURE_2D);
    attach_texture(COLOR0, image, level);
    sampling_program();
}

PAIR(target_left_bound, ES2, "host", ALL, LOOP, "glDrawArrays") {
    target(filled_texture());
    if (faulty) sampling_program();
    else solid_program();
    draw();
}

PAIR(loop_is_an_error_on_webgl, ES2, "webgl1", ALL, "error[feedback-loop]", "glDrawArrays") {
    RAISES(target_left_bound(faulty), faulty ? GL_INVALID_OPERATION : 0);
}

PAIR(loop_on_desktop, GL_COMPAT, "host", MESA, LOOP, "glDrawArrays") { target_left_bound(faulty); }

PAIR(unit_changed_after_the_first_draw, ES2, "host", ALL, LOOP, "glDrawElements") {
    filled_texture();
    glActiveTexture(GL_TEXTURE3);
    target(filled_texture());
    GLint location = glGetUniformLocation(sampling_program(), "image");
    draw();
    glUniform1iv(location, 1, (GLint[]){faulty ? 3 : 0});
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2});
}

/* Each bind and draw here is cached by the end. */
PAIR(target_bound_among_many_safe_draws, ES2, "host", ALL, LOOP, "glDrawArrays") {
    GLuint image = filled_texture(), others[] = {filled_texture(), filled_texture()};
    target(image);
    sampling_program();
    bind_triangle();
    for (int i = 0; i < 9; i++) {
        glBindTexture(GL_TEXTURE_2D, image);
        if (i < 8 || !faulty) glBindTexture(GL_TEXTURE_2D, others[i & 1]);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }
}

PAIR(target_attached_again_between_safe_draws, ES2, "host", ALL, LOOP, "glDrawArrays") {
    GLuint other = filled_texture(), image = filled_texture();
    target(image);
    attach_texture(COLOR0, other, 0);
    sampling_program();
    bind_triangle();
    for (int i = 0; i < 4; i++) {
        if (i == 3) attach_texture(COLOR0, faulty ? image : other, 0);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }
}

PAIR(unit_from_a_layout_in_a_pipeline, ES31, "host", ES3_HOSTS, LOOP, "glDrawArraysInstanced") {
    const char *vertex = "#version 310 es\nlayout(location = 0) in vec4 p; void main() { gl_Position = p; }";
    const char *fragment = "#version 310 es\nlayout(binding = 2) uniform sampler2D s[2]; out lowp vec4 c;"
                           "void main() { c = texture(s[0], vec2(0)) + texture(s[1], vec2(0)); }";
    GLuint pipeline;
    glGenProgramPipelines(1, &pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &vertex));
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &fragment));
    glBindProgramPipeline(pipeline);
    glActiveTexture(faulty ? GL_TEXTURE3 : GL_TEXTURE0);
    target(filled_texture());
    bind_triangle();
    glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 1);
}

PAIR(level_within_reach_of_the_filter, ES3, "host", ES3_HOSTS, LOOP, "glDrawArrays") {
    mipmapped_target(1);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, faulty ? GL_LINEAR_MIPMAP_NEAREST : GL_LINEAR);
    draw();
}

PAIR(level_within_the_maximum, ES3, "host", ES3_HOSTS, LOOP, "glDrawArrays") {
    mipmapped_target(2);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1 + faulty);
    draw();
}

PAIR(level_at_the_base, ES3, "host", ES3_HOSTS, LOOP, "glDrawArrays") {
    mipmapped_target(0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, !faulty);
    draw();
}

PAIR(filter_from_a_sampler_object, ES3, "host", ES3_HOSTS, LOOP, "glDrawArrays") {
    GLuint sampler;
    mipmapped_target(1);
    glGenSamplers(1, &sampler);
    glBindSampler(0, sampler);
    if (!faulty) glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    draw();
}

PAIR(masked_depth_is_still_a_loop, ES3, "host", MESA, LOOP, "glDrawArrays") {
    target(filled_texture());
    attach_texture(DEPTH, stored_texture(GL_DEPTH_COMPONENT16, 1), 0);
    clear();
    glDepthMask(GL_FALSE);
    if (!faulty) attach_texture(DEPTH, 0, 0);
    sampling_program();
    draw();
}

CLEAN(target_bound_under_another_type_than_is_sampled, ES2, "host", ALL) {
    target(filled_texture());
    program(VERTEX_100, "uniform samplerCube sky; uniform sampler2D unused;"
                        "void main() { gl_FragColor = textureCube(sky, vec3(1)); }");
    draw();
}

CLEAN(name_reused_after_the_target_was_deleted, ES2, "host", ALL) {
    GLuint old = filled_texture(), kept = target(old);
    target(filled_texture());
    glDeleteTextures(1, &old);
    glBindTexture(GL_TEXTURE_2D, old);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[4]){0});
    glBindFramebuffer(FB, kept);
    sampling_program();
    glColorMask(0, 0, 0, 0);
    draw();
}

CLEAN(own_texel_fetched_on_desktop, GL_COMPAT, "host", LLVMPIPE) {
    target(filled_texture());
    program("#version 130\nin vec4 p; void main() { gl_Position = p; }",
            "#version 130\nuniform sampler2D s; void main() { gl_FragColor = texelFetch(s, ivec2(gl_FragCoord.xy), 0); }");
    draw();
}

PAIR(copy_into_the_read_image, ES2, "host", ALL, "undefined[copy-feedback-loop]", "glCopyTexSubImage2D") {
    target(filled_texture());
    if (!faulty) filled_texture();
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 2, 0, 0, 8, 8);
}

PAIR(copy_into_the_read_layer, ES3, "host", ES3_HOSTS, "undefined[copy-feedback-loop]", "glCopyTexSubImage3D") {
    framebuffer();
    glFramebufferTextureLayer(FB, COLOR0, array_texture(2), 0, 1);
    clear();
    glCopyTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 2, 2, faulty, 0, 0, 8, 8);
}

PAIR(overlapping_blit_on_desktop, GL_COMPAT, "host", MESA, "undefined[blit-feedback-loop]", "glBlitFramebuffer") {
    target(filled_texture());
    glBlitFramebuffer(0, 0, 8, 8, 8 - faulty, 0, 16 - faulty, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}
