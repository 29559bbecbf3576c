/* Names, targets, attach calls and storage. */
#include "cases.h"

PAIR(delete_without_a_context, ES2, "host", ALL, "undefined[no-context]", "glDeleteFramebuffers") {
    GLuint name = framebuffer();
    if (faulty) release_context();
    glDeleteFramebuffers(1, &name);
}

PAIR(blit_on_es2, ES2, "es2", ES3_HOSTS, "error[unavailable-function]", "glBlitFramebuffer") {
    if (faulty) RAISES(glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, 0, GL_NEAREST), GL_INVALID_OPERATION);
}

PAIR(draw_target_on_es2, ES2, "es2", ALL, "error[unavailable-argument]", "glBindFramebuffer") {
    glBindFramebuffer(faulty ? DRAW_FB : FB, framebuffer());
}

PAIR(combined_point_on_es2, ES2, "es2+GL_OES_packed_depth_stencil", ALL, "error[unavailable-argument]", "glFramebufferRenderbuffer") {
    framebuffer();
    attach_renderbuffer(faulty ? GL_DEPTH_STENCIL_ATTACHMENT : STENCIL, renderbuffer(GL_DEPTH24_STENCIL8, 1, 1));
}

PAIR(es3_target_without_asking, ES2, "host", ES3_HOSTS, "portability[unavailable-argument]", "glBindFramebuffer") {
    if (!faulty) glGetString(GL_VERSION);
    RAISES(glBindFramebuffer(READ_FB, framebuffer()), GL_NO_ERROR);
}

PAIR(extension_format_without_asking, ES2, "host", ES3_HOSTS, "portability[renderbuffer-format]", "glRenderbufferStorage") {
    if (!faulty) glGetString(GL_EXTENSIONS);
    RAISES(renderbuffer(GL_DEPTH24_STENCIL8, 1, 1), GL_NO_ERROR);
}

PAIR(negative_count, ES2, "host", ALL, "error[negative-value]", "glGenFramebuffers") {
    GLuint name;
    RAISES(glGenFramebuffers(faulty ? -1 : 1, &name), faulty ? GL_INVALID_VALUE : 0);
}

PAIR(null_names, ES2, "host", ALL, "undefined[null-pointer]", "glDeleteTextures") {
    glDeleteTextures(faulty ? 3 : 0, NULL);
}

PAIR(junk_framebuffer_target, ES2, "host", ALL, "error[framebuffer-target]", "glBindFramebuffer") {
    GLuint bound = framebuffer();
    RAISES(glBindFramebuffer(faulty ? JUNK : FB, bound), faulty ? GL_INVALID_ENUM : 0);
    EXPECT(integer(GL_FRAMEBUFFER_BINDING), bound);
}

PAIR(junk_renderbuffer_target, ES2, "host", ALL, "error[renderbuffer-target]", "glFramebufferRenderbuffer") {
    framebuffer();
    glFramebufferRenderbuffer(FB, COLOR0, faulty ? JUNK : GL_RENDERBUFFER, renderbuffer(GL_RGBA4, 1, 1));
}

PAIR(core_binds_a_chosen_name, GL_CORE, "host", MESA, "error[name-not-generated]", "glBindFramebuffer") {
    RAISES(glBindFramebuffer(FB, faulty ? 777 : framebuffer()), faulty ? GL_INVALID_OPERATION : 0);
}

PAIR(compatibility_binds_a_chosen_name, GL_COMPAT, "host", MESA, "portability[name-not-generated]", "glBindFramebuffer") {
    (faulty ? glBindFramebuffer : PROC(GLBINDFRAMEBUFFER, glBindFramebufferEXT))(FB, 777);
    EXPECT(integer(GL_FRAMEBUFFER_BINDING), 777);
}

PAIR(attach_a_name_never_bound, ES2, "host", ALL, "error[no-such-object]", "glFramebufferRenderbuffer") {
    GLuint name;
    glGenRenderbuffers(1, &name);
    if (!faulty) glBindRenderbuffer(GL_RENDERBUFFER, name);
    framebuffer();
    attach_renderbuffer(COLOR0, name);
}

PAIR(attach_a_deleted_texture, ES2, "es2", ALL, "error[no-such-object]", "glFramebufferTexture2D") {
    GLuint name = filled_texture();
    if (faulty) glDeleteTextures(1, &name);
    RAISES(target(name), faulty ? GL_INVALID_OPERATION : 0);
}

PAIR(attach_to_the_default_framebuffer, ES2, "host", ALL, "error[default-framebuffer]", "glFramebufferTexture2D") {
    GLuint name = framebuffer();
    if (faulty) glDeleteFramebuffers(1, &name);
    attach_texture(COLOR0, filled_texture(), 0);
}

PAIR(storage_without_a_renderbuffer, ES2, "host", ALL, "error[no-renderbuffer]", "glRenderbufferStorage") {
    GLuint name = renderbuffer(GL_RGBA4, 1, 1);
    if (faulty) glDeleteRenderbuffers(1, &name);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA4, 2, 2);
}

PAIR(junk_attachment_point, ES2, "host", ALL, "error[attachment-point]", "glFramebufferTexture2D") {
    framebuffer();
    attach_texture(faulty ? GL_COLOR : COLOR0, filled_texture(), 0);
}

PAIR(fifth_color_attachment, ES3, "es3", ES3_HOSTS, "error[color-attachment-limit]", "glFramebufferTexture2D") {
    framebuffer();
    RAISES(attach_texture(COLOR0 + 3 + faulty, filled_texture(), 0), faulty ? GL_INVALID_OPERATION : 0);
}

PAIR(whole_cube_as_textarget, ES2, "es2", ALL, "error[texture-target]", "glFramebufferTexture2D") {
    GLenum textarget = faulty ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
    framebuffer();
    RAISES(glFramebufferTexture2D(FB, COLOR0, textarget, texture(GL_TEXTURE_CUBE_MAP), 0), faulty ? GL_INVALID_ENUM : 0);
}

PAIR(cube_as_a_flat_texture, ES2, "host", ALL, "error[texture-type]", "glFramebufferTexture2D") {
    target(texture(faulty ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D));
}

PAIR(layer_of_a_flat_texture, ES3, "host", ES3_HOSTS, "error[texture-type]", "glFramebufferTextureLayer") {
    framebuffer();
    glFramebufferTextureLayer(FB, COLOR0, faulty ? filled_texture() : array_texture(2), 0, 1);
}

PAIR(mip_level_on_es2, ES2, "es2", ALL, "error[texture-level]", "glFramebufferTexture2D") {
    framebuffer();
    RAISES(attach_texture(COLOR0, filled_texture(), faulty), faulty ? GL_INVALID_VALUE : 0);
}

PAIR(level_past_immutable_storage, ES31, "es31", ES3_HOSTS, "error[texture-level]", "glFramebufferTexture2D") {
    framebuffer();
    attach_texture(COLOR0, stored_texture(GL_RGBA8, 2), 1 + faulty);
}

PAIR(layer_past_the_limit, ES3, "es3", ES3_HOSTS, "error[texture-layer]", "glFramebufferTextureLayer") {
    framebuffer();
    glFramebufferTextureLayer(FB, COLOR0, array_texture(2), 0, 255 + faulty);
}

PAIR(too_many_views, ES3, "es3+GL_OVR_multiview", ANGLE, "error[texture-layer]", "glFramebufferTextureMultiviewOVR") {
    framebuffer();
    PROC(GLFRAMEBUFFERTEXTUREMULTIVIEWOVR, glFramebufferTextureMultiviewOVR)(FB, COLOR0, array_texture(4), 0, 0, 2 + faulty);
}

/* No test driver has the extension, so only a call that is held back can be tried. */
PAIR(render_to_texture_at_the_depth_point, ES2, "es2+GL_EXT_multisampled_render_to_texture", LLVMPIPE, "error[unavailable-argument]", "glFramebufferTexture2DMultisampleEXT") {
    GLuint image = filled_texture();
    framebuffer();
    if (!faulty) return;
    PROC(GLFRAMEBUFFERTEXTURE2DMULTISAMPLEEXT, glFramebufferTexture2DMultisampleEXT)(FB, DEPTH, GL_TEXTURE_2D, image, 0, 4);
    EXPECT(glGetError(), GL_INVALID_ENUM);
}

PAIR(depth_alone_at_the_combined_point, ES3, "host", MESA, "error[attachment-not-packed]", "glFramebufferRenderbuffer") {
    framebuffer();
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, renderbuffer(faulty ? GL_DEPTH_COMPONENT16 : GL_DEPTH24_STENCIL8, 1, 1));
}

PAIR(unsized_renderbuffer, ES2, "host", ALL, "error[renderbuffer-format]", "glRenderbufferStorage") {
    renderbuffer(faulty ? GL_DEPTH_COMPONENT : GL_DEPTH_COMPONENT16, SIZE, SIZE);
}

PAIR(packed_renderbuffer_on_es2, ES2, "es2", ALL, "error[renderbuffer-format]", "glRenderbufferStorage") {
    RAISES(renderbuffer(faulty ? GL_DEPTH24_STENCIL8 : GL_STENCIL_INDEX8, SIZE, SIZE), faulty ? GL_INVALID_ENUM : 0);
}

PAIR(junk_renderbuffer_format, ES2, "host", ALL, "error[unknown-format]", "glRenderbufferStorage") {
    renderbuffer(faulty ? JUNK : GL_RGB565, SIZE, SIZE);
}

PAIR(depth_texture_on_es2, ES2, "es2", ALL, "error[texture-format]", "glTexImage2D") {
    GLenum format = faulty ? GL_DEPTH_COMPONENT : GL_LUMINANCE;
    texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, format, 1, 1, 0, format, faulty ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, NULL);
}

PAIR(renderbuffer_past_the_limit, ES2, "es2", ALL, "error[image-too-large]", "glRenderbufferStorage") {
    RAISES(renderbuffer(GL_RGBA4, 2048 + faulty, 1), faulty ? GL_INVALID_VALUE : 0);
}

PAIR(texture_past_the_limit, ES2, "es2", ALL, "error[image-too-large]", "glTexImage2D") {
    blank_texture(1, 2048 + faulty);
}

PAIR(copy_past_the_limit, ES2, "es2", ALL, "error[image-too-large]", "glCopyTexImage2D") {
    target(filled_texture());
    texture(GL_TEXTURE_2D);
    RAISES(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 2048 + faulty, 1, 0), faulty ? GL_INVALID_VALUE : 0);
}

PAIR(level_past_the_limit, ES2, "es2", ALL, "error[image-too-large]", "glTexImage2D") {
    texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 11 + faulty, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
}

PAIR(multisampled_integers_on_es3, ES3, "es3", SAMPLING_HOSTS, "error[too-many-samples]", "glRenderbufferStorageMultisample") {
    RAISES(multisampled(faulty ? GL_RGBA8UI : GL_RGBA8), faulty ? GL_INVALID_OPERATION : 0);
}

PAIR(null_egl_image, ES2, "host", MESA, "error[no-egl-image]", "glEGLImageTargetTexture2DOES") {
    EGLImage image = eglCreateImage(display, eglGetCurrentContext(), EGL_GL_TEXTURE_2D, (EGLClientBuffer)(size_t)filled_texture(), NULL);
    glGetString(GL_EXTENSIONS);
    texture(GL_TEXTURE_2D);
    PROC(GLEGLIMAGETARGETTEXTURE2DOES, glEGLImageTargetTexture2DOES)(GL_TEXTURE_2D, faulty ? NULL : image);
}
