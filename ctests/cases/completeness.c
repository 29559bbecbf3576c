/* Each reason for which a framebuffer is incomplete. */
#include "cases.h"
#include <unistd.h>

static void attach_views(GLenum point, GLuint image, int views) {
    PROC(GLFRAMEBUFFERTEXTUREMULTIVIEWOVR, glFramebufferTextureMultiviewOVR)(FB, point, image, 0, 0, views);
}

PAIR(default_framebuffer_without_a_surface, ES2, "host", ALL, "error[incomplete-no-surface]", "glClear") {
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, eglGetCurrentContext());
    if (!faulty) target(filled_texture());
    clear();
}

PAIR(only_image_deleted, ES2, "host", ALL, "error[incomplete-missing-attachment]", "glClear") {
    GLuint image = filled_texture();
    target(image);
    if (faulty) glDeleteTextures(1, &image);
    RAISES(clear(), faulty ? GL_INVALID_FRAMEBUFFER_OPERATION : 0);
}

PAIR(no_default_size, ES31, "host", ES3_HOSTS, "error[incomplete-missing-attachment]", "glClear") {
    framebuffer();
    glFramebufferParameteri(FB, GL_FRAMEBUFFER_DEFAULT_WIDTH, SIZE);
    glFramebufferParameteri(FB, GL_FRAMEBUFFER_DEFAULT_HEIGHT, faulty ? 0 : SIZE);
    clear();
}

PAIR(resized_to_nothing_while_unbound, ES2, "host", ALL, "error[incomplete-empty-image]", "glDrawArrays") {
    GLuint name = target(filled_texture());
    solid_program();
    draw();
    glBindFramebuffer(FB, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, !faulty, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindFramebuffer(FB, name);
    draw();
}

PAIR(half_float_target_on_es3, ES3, "es3", ES3_HOSTS, "error[incomplete-format]", "glClear") {
    target(stored_texture(faulty ? GL_RGBA16F : GL_RGB10_A2, 1));
    clear();
}

PAIR(probing_is_a_note, ES3, "es3", ES3_HOSTS, "note[incomplete-format]", "glCheckFramebufferStatus") {
    target(stored_texture(faulty ? GL_RGBA16F : GL_RGBA8, 1));
    EXPECT(glCheckFramebufferStatus(FB), faulty ? GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT : GL_FRAMEBUFFER_COMPLETE);
}

CLEAN(half_float_target_with_its_extension, ES3, "es3+GL_EXT_color_buffer_half_float", ES3_HOSTS) {
    target(stored_texture(GL_RGBA16F, 1));
    clear();
}

PAIR(depth_at_a_color_point, ES2, "host", ALL, "error[incomplete-wrong-point]", "glClear") {
    framebuffer();
    attach_renderbuffer(faulty ? COLOR0 : DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE));
    clear();
}

PAIR(packed_image_at_the_depth_point_on_webgl1, ES2, "webgl1", ES3_HOSTS, "error[incomplete-wrong-point]", "glClear") {
    target(filled_texture());
    attach_renderbuffer(faulty ? DEPTH : GL_DEPTH_STENCIL_ATTACHMENT, renderbuffer(GL_DEPTH_STENCIL, SIZE, SIZE));
    clear();
}

PAIR(layer_past_the_texture, ES3, "host", ES3_HOSTS, "error[incomplete-layer]", "glClear") {
    framebuffer();
    glFramebufferTextureLayer(FB, COLOR0, array_texture(2), 0, 1 + faulty);
    clear();
}

PAIR(wider_than_a_framebuffer_may_be, ES31, "ctests/cases/narrow.toml", ES3_HOSTS, "error[incomplete-too-large]", "glClear") {
    target(blank_texture(64 + faulty, 1));
    clear();
}

PAIR(level_past_the_maximum, ES3, "es3", ES3_HOSTS, "error[incomplete-level]", "glClear") {
    GLuint image = filled_texture();
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, faulty ? 0 : 1);
    framebuffer();
    attach_texture(COLOR0, image, 1);
    clear();
}

PAIR(level_that_only_mesa_accepts, ES3, "host", MESA, "portability[incomplete-level]", "glClear") {
    level_past_the_maximum(faulty);
    EXPECT(glGetError(), GL_NO_ERROR);
}

PAIR(level_of_a_partial_chain, ES3, "es3", ES3_HOSTS, "error[incomplete-mipmaps]", "glClear") {
    GLuint image = filled_texture();
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, SIZE / 2, SIZE / 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    if (!faulty) glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
    framebuffer();
    attach_texture(COLOR0, image, 1);
    clear();
}

PAIR(cube_map_with_five_faces, ES2, "webgl1", ALL, "error[incomplete-cube-map]", "glClear") {
    GLuint cube = texture(GL_TEXTURE_CUBE_MAP);
    for (int face = 0; face < 6 - faulty; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    framebuffer();
    glFramebufferTexture2D(FB, COLOR0, GL_TEXTURE_CUBE_MAP_POSITIVE_X, cube, 0);
    clear();
}

PAIR(depth_larger_than_color, ES2, "es2", ALL, "error[incomplete-dimensions]", "glClear") {
    target(filled_texture());
    attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, SIZE + faulty, SIZE));
    clear();
}

PAIR(sizes_that_only_es3_allows, ES2, "host", ES3_HOSTS, "portability[incomplete-dimensions]", "glClear") {
    depth_larger_than_color(faulty);
}

PAIR(mixed_sample_counts, ES3, "host", SAMPLING_HOSTS, "error[incomplete-samples]", "glClear") {
    framebuffer();
    attach_renderbuffer(COLOR0, multisampled(GL_RGBA8));
    attach_renderbuffer(DEPTH, faulty ? renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE) : multisampled(GL_DEPTH_COMPONENT16));
    clear();
}

PAIR(free_sample_locations_with_a_renderbuffer, ES31, "host", SAMPLING_HOSTS, "error[incomplete-samples]", "glClear") {
    GLuint image = texture(GL_TEXTURE_2D_MULTISAMPLE);
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, SIZE, SIZE, !faulty);
    framebuffer();
    glFramebufferTexture2D(FB, COLOR0, GL_TEXTURE_2D_MULTISAMPLE, image, 0);
    attach_renderbuffer(DEPTH, multisampled(GL_DEPTH_COMPONENT16));
    clear();
}

CLEAN(sample_counts_that_round_to_one, ES3, "host", LLVMPIPE) {
    framebuffer();
    attach_renderbuffer(COLOR0, multisampled(GL_RGBA8));
    attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, 1, 1));
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 3, GL_DEPTH_COMPONENT16, SIZE, SIZE);
    clear();
}

PAIR(layered_with_flat, ES32, "host", LLVMPIPE, "error[incomplete-layering]", "glClear") {
    framebuffer();
    glFramebufferTexture(FB, COLOR0, array_texture(2), 0);
    glFramebufferTexture(FB, COLOR1, faulty ? filled_texture() : array_texture(2), 0);
    clear();
}

PAIR(different_view_counts, ES3, "host", ANGLE, "error[incomplete-views]", "glClear") {
    framebuffer();
    attach_views(COLOR0, array_texture(2), 2);
    attach_views(COLOR1, array_texture(2), 2 - faulty);
    clear();
}

PAIR(different_bit_depths_on_es2, ES2, "es2+GL_EXT_draw_buffers", ALL, "error[incomplete-color-bits]", "glClear") {
    framebuffer();
    attach_renderbuffer(COLOR0, renderbuffer(GL_RGBA4, SIZE, SIZE));
    if (faulty) attach_texture(COLOR1, filled_texture(), 0);
    else attach_renderbuffer(COLOR1, renderbuffer(GL_RGB565, SIZE, SIZE));
    clear();
}

PAIR(one_image_at_two_points_on_webgl, ES3, "webgl2", ES3_HOSTS, "error[incomplete-duplicate-image]", "glClear") {
    GLuint image = filled_texture();
    target(image);
    attach_texture(COLOR1, faulty ? image : filled_texture(), 0);
    clear();
}

PAIR(separate_depth_and_stencil, ES3, "host", ES3_HOSTS, "error[incomplete-depth-stencil]", "glClear") {
    GLuint packed = renderbuffer(GL_DEPTH24_STENCIL8, SIZE, SIZE);
    target(filled_texture());
    attach_renderbuffer(DEPTH, packed);
    attach_renderbuffer(STENCIL, faulty ? renderbuffer(GL_STENCIL_INDEX8, SIZE, SIZE) : packed);
    clear();
}

PAIR(format_that_the_device_refused, ES3, "ctests/cases/narrow.toml", ES3_HOSTS, "error[incomplete-on-device]", "glClear") {
    framebuffer();
    attach_renderbuffer(COLOR0, renderbuffer(faulty ? GL_RGB5_A1 : GL_RGBA4, SIZE, SIZE));
    clear();
}

PAIR(pair_that_es2_allows_and_the_driver_refuses, ES2, "host", MESA_ES2, "error[driver-refused]", "glClear") {
    target(filled_texture());
    attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE));
    if (faulty) attach_renderbuffer(STENCIL, renderbuffer(GL_STENCIL_INDEX8, SIZE, SIZE));
    RAISES(clear(), faulty ? GL_INVALID_FRAMEBUFFER_OPERATION : 0);
}

/* Mesa reads these variables once, so the case starts itself again with them. */
PAIR(depth_only_on_old_desktop_gl, GL_COMPAT, "host", MESA, "error[incomplete-buffer]", "glClear") {
    if (!getenv("MESA_GL_VERSION_OVERRIDE")) {
        setenv("MESA_GL_VERSION_OVERRIDE", "3.0", 1);
        setenv("MESA_EXTENSION_OVERRIDE", "-GL_ARB_ES2_compatibility", 1);
        execl("/proc/self/exe", "cases", __func__, faulty ? "faulty" : NULL, NULL);
    }
    framebuffer();
    attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE));
    glReadBuffer(GL_NONE);
    if (!faulty) glDrawBuffers(1, (GLenum[]){GL_NONE});
    clear();
}

/* Mesa calls this framebuffer unsupported, and raises no error for the draw. */
PAIR(draw_to_a_format_that_mesa_drops_silently, ES32, "host", LLVMPIPE, "error[incomplete-format]", "glDrawArrays") {
    solid_program();
    target(filled_texture());
    draw();
    attach_texture(COLOR0, stored_texture(faulty ? GL_RGB32F : GL_RGBA32F, 1), 0);
    draw();
}

PAIR(unsized_ten_bit_texture, ES3, "host", MESA, "error[incomplete-format]", "glClear") {
    glGetString(GL_EXTENSIONS);
    GLuint image = texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, faulty ? GL_RGBA : GL_RGB10_A2, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, NULL);
    target(image);
    RAISES(clear(), faulty ? GL_INVALID_FRAMEBUFFER_OPERATION : 0);
}
