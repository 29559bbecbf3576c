/* Queries, parameters, and the choice of buffers. */
#include "cases.h"

PAIR(junk_parameter, ES2, "host", ALL, "error[unknown-parameter]", "glGetFramebufferAttachmentParameteriv") {
    target(filled_texture());
    attachment(COLOR0, faulty ? JUNK : GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
}

PAIR(name_of_an_empty_point_on_es2, ES2, "es2", ALL, "note[query-not-applicable]", "glGetFramebufferAttachmentParameteriv") {
    target(filled_texture());
    RAISES(attachment(faulty ? DEPTH : COLOR0, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME), faulty ? GL_INVALID_ENUM : 0);
}

PAIR(combined_query_of_depth_alone, ES3, "host", ES3_HOSTS, "error[query-depth-stencil]", "glGetFramebufferAttachmentParameteriv") {
    framebuffer();
    attach_renderbuffer(faulty ? DEPTH : GL_DEPTH_STENCIL_ATTACHMENT, renderbuffer(GL_DEPTH24_STENCIL8, 1, 1));
    attachment(GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
}

PAIR(es3_limit_on_es2, ES2, "es2", ALL, "error[unavailable-argument]", "glGetIntegerv") {
    EXPECT(integer(faulty ? GL_MAX_SAMPLES : GL_MAX_RENDERBUFFER_SIZE), faulty ? -1 : 2048);
}

PAIR(default_width_past_the_limit, ES31, "es31", ES3_HOSTS, "error[parameter-range]", "glFramebufferParameteri") {
    framebuffer();
    glFramebufferParameteri(FB, GL_FRAMEBUFFER_DEFAULT_WIDTH, 2048 + faulty);
}

PAIR(five_draw_buffers, ES3, "es3", ES3_HOSTS, "error[draw-buffer-count]", "glDrawBuffers") {
    framebuffer();
    glDrawBuffers(4 + faulty, (GLenum[5]){COLOR0});
}

PAIR(desktop_style_draw_buffers, ES3, "host", ES3_HOSTS, "error[draw-buffer-order]", "glDrawBuffers") {
    framebuffer();
    glDrawBuffers(2, faulty ? (GLenum[]){COLOR1, GL_NONE} : (GLenum[]){GL_NONE, COLOR1});
}

PAIR(draw_buffer_listed_twice, GL_CORE, "host", MESA, "error[draw-buffer-order]", "glDrawBuffers") {
    framebuffer();
    glDrawBuffers(2, (GLenum[]){COLOR1, faulty ? COLOR1 : COLOR0});
}

PAIR(back_buffer_of_an_object, ES3, "host", ES3_HOSTS, "error[buffer-name]", "glReadBuffer") {
    if (faulty) framebuffer();
    glReadBuffer(GL_BACK);
}

PAIR(invalidate_by_the_wrong_name, ES3, "host", ES3_HOSTS, "error[attachment-point]", "glInvalidateFramebuffer") {
    glInvalidateFramebuffer(FB, 1, (GLenum[]){faulty ? DEPTH : GL_DEPTH});
}

PAIR(discard_of_the_read_target, ES3, "es3+GL_EXT_discard_framebuffer", ES3_HOSTS, "error[discard-target]", "glDiscardFramebufferEXT") {
    framebuffer();
    PROC(GLDISCARDFRAMEBUFFEREXT, glDiscardFramebufferEXT)(faulty ? READ_FB : FB, 1, (GLenum[]){DEPTH});
}
