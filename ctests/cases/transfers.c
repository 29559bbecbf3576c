/* Blits, reads and copies. */
#include "cases.h"

static GLuint cleared(GLenum point, GLuint image) {
    GLuint name = framebuffer();
    attach_renderbuffer(point, image);
    clear();
    return name;
}

static GLuint plain(GLenum format) { return renderbuffer(format, SIZE, SIZE); }

PAIR(linear_depth_blit, ES3, "host", ES3_HOSTS, "error[blit-filter]", "glBlitFramebuffer") {
    blit(cleared(DEPTH, plain(GL_DEPTH_COMPONENT16)), cleared(DEPTH, plain(GL_DEPTH_COMPONENT16)), 0);
    glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_DEPTH_BUFFER_BIT, faulty ? GL_LINEAR : GL_NEAREST);
}

PAIR(blit_into_samples, ES3, "host", SAMPLING_HOSTS, "error[blit-into-multisampled]", "glBlitFramebuffer") {
    GLuint single = cleared(COLOR0, plain(GL_RGBA8)), many = cleared(COLOR0, multisampled(GL_RGBA8));
    blit(faulty ? single : many, faulty ? many : single, GL_COLOR_BUFFER_BIT);
}

PAIR(resolve_into_another_format, ES3, "host", SAMPLING_HOSTS, "error[blit-resolve-mismatch]", "glBlitFramebuffer") {
    blit(cleared(COLOR0, multisampled(GL_RGBA8)), target(faulty ? stored_texture(GL_RGB8, 1) : filled_texture()), GL_COLOR_BUFFER_BIT);
}

PAIR(resolve_that_moves, ES3, "host", SAMPLING_HOSTS, "error[blit-resolve-mismatch]", "glBlitFramebuffer") {
    blit(cleared(COLOR0, multisampled(GL_RGBA8)), 0, GL_COLOR_BUFFER_BIT);
    glBlitFramebuffer(0, 0, 4, 4, faulty, 0, 4 + faulty, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

PAIR(blit_into_integers, ES3, "host", ES3_HOSTS, "error[blit-type-mismatch]", "glBlitFramebuffer") {
    blit(target(filled_texture()), target(stored_texture(faulty ? GL_RGBA8UI : GL_RGB565, 1)), GL_COLOR_BUFFER_BIT);
}

PAIR(depth_blit_between_formats, ES3, "host", ES3_HOSTS, "error[blit-depth-stencil-mismatch]", "glBlitFramebuffer") {
    GLenum format = faulty ? GL_DEPTH_COMPONENT16 : GL_DEPTH24_STENCIL8;
    blit(cleared(DEPTH, plain(GL_DEPTH24_STENCIL8)), cleared(DEPTH, plain(format)), GL_DEPTH_BUFFER_BIT);
}

PAIR(blit_within_one_level, ES3, "host", ES3_HOSTS, "error[blit-same-image]", "glBlitFramebuffer") {
    GLuint image = stored_texture(GL_RGBA8, 2), from = target(image);
    clear();
    GLuint to = framebuffer();
    attach_texture(COLOR0, image, !faulty);
    blit(from, to, GL_COLOR_BUFFER_BIT);
}

PAIR(blit_of_absent_depth_on_webgl, ES3, "webgl2", ES3_HOSTS, "error[blit-missing-source]", "glBlitFramebuffer") {
    GLuint color = target(filled_texture()), depth = cleared(DEPTH, plain(GL_DEPTH_COMPONENT16));
    blit(faulty ? color : depth, faulty ? depth : color, GL_DEPTH_BUFFER_BIT);
}

PAIR(angle_blit_that_scales, ES2, "es2+GL_ANGLE_framebuffer_blit", ANGLE, "error[blit-angle-restriction]", "glBlitFramebufferANGLE") {
    GLuint from = target(filled_texture());
    target(filled_texture());
    glBindFramebuffer(READ_FB, from);
    PROC(GLBLITFRAMEBUFFERANGLE, glBlitFramebufferANGLE)(0, 0, 4, 4, 0, 0, 4 + faulty, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

PAIR(read_of_two_views, ES3, "host", ANGLE, "error[multiview-transfer]", "glReadPixels") {
    framebuffer();
    PROC(GLFRAMEBUFFERTEXTUREMULTIVIEWOVR, glFramebufferTextureMultiviewOVR)(FB, COLOR0, array_texture(2), 0, 0, 1 + faulty);
    clear();
    pixel();
}

PAIR(read_of_samples, ES3, "host", SAMPLING_HOSTS, "error[read-multisampled]", "glReadPixels") {
    cleared(COLOR0, faulty ? multisampled(GL_RGBA8) : plain(GL_RGBA8));
    pixel();
}

PAIR(read_of_depth_only, ES2, "host", ALL, "error[read-no-image]", "glReadPixels") {
    cleared(faulty ? DEPTH : COLOR0, plain(faulty ? GL_DEPTH_COMPONENT16 : GL_RGBA4));
    pixel();
}

PAIR(bytes_from_an_integer_buffer, ES3, "host", ES3_HOSTS, "error[read-format]", "glReadPixels") {
    GLuint texel[4];
    target(stored_texture(GL_RGBA8UI, 1));
    glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0});
    if (faulty) pixel();
    else glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, texel);
}

PAIR(read_format_never_queried, ES2, "es2", ALL, "portability[read-format-not-queried]", "glReadPixels") {
    GLushort texel[2];
    cleared(COLOR0, plain(GL_RGB565));
    if (!faulty) EXPECT(integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), GL_UNSIGNED_SHORT_5_6_5);
    glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, texel);
}

PAIR(read_past_the_pack_buffer, ES3, "host", ES3_HOSTS, "error[read-destination]", "glReadPixels") {
    GLuint buffer;
    target(filled_texture());
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glPixelStorei(GL_PACK_ALIGNMENT, 8);
    glBufferData(GL_PIXEL_PACK_BUFFER, 16 + 12 - faulty, NULL, GL_STREAM_READ);
    glReadPixels(0, 0, 3, 2, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
}

PAIR(copy_that_adds_alpha, ES2, "es2", ALL, "error[copy-format]", "glCopyTexImage2D") {
    cleared(COLOR0, plain(GL_RGB565));
    texture(GL_TEXTURE_2D);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, faulty ? GL_RGBA : GL_RGB, 0, 0, SIZE, SIZE, 0);
}

/* Mesa refuses this copy, and gives the texture its image all the same. */
PAIR(copy_that_is_refused_and_made, ES3, "host", MESA, "error[copy-format]", "glCopyTexImage2D") {
    glGetString(GL_EXTENSIONS);
    target(stored_texture(faulty ? GL_RGBA16F : GL_RGBA8, 1));
    clear();
    GLuint copy = texture(GL_TEXTURE_2D);
    RAISES(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, SIZE, SIZE, 0), faulty ? GL_INVALID_OPERATION : 0);
    target(copy);
    RAISES(clear(), GL_NO_ERROR);
}
