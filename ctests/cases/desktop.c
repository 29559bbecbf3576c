/* Desktop GL's own ways to the same state. */
#include "cases.h"

#define TEXTURE_1D 0x0DE0
#define TEXTURE_RECTANGLE 0x84F5
#define COMPILE 0x1300
#define TEXTURE_BIT 0x00040000
#define ENABLE_BIT 0x00002000

/* Desktop GL's header cannot be included beside that of ES. */
#define CALL(name, types, ...) ((void(*) types)eglGetProcAddress(#name))(__VA_ARGS__)

PAIR(direct_state_access, GL_CORE, "host", MESA, "error[incomplete-empty-image]", "glClearNamedFramebufferfv") {
    GLuint image, name;
    CALL(glCreateTextures, (GLenum, GLsizei, GLuint *), GL_TEXTURE_2D, 1, &image);
    CALL(glCreateFramebuffers, (GLsizei, GLuint *), 1, &name);
    CALL(glNamedFramebufferTexture, (GLuint, GLenum, GLuint, GLint), name, COLOR0, image, 0);
    if (!faulty) CALL(glTextureStorage2D, (GLuint, GLsizei, GLenum, GLsizei, GLsizei), image, 1, GL_RGBA8, SIZE, SIZE);
    CALL(glClearNamedFramebufferfv, (GLuint, GLenum, GLint, const float *), name, GL_COLOR, 0, (float[4]){0});
}

PAIR(loop_through_a_texture_unit_bind, GL_COMPAT, "host", MESA, "undefined[feedback-loop]", "glDrawArrays") {
    GLuint image = filled_texture(), other = filled_texture();
    target(image);
    CALL(glBindTextureUnit, (GLuint, GLuint), 0, faulty ? image : other);
    sampling_program();
    draw();
}

PAIR(one_dimensional_and_rectangle, GL_COMPAT, "host", MESA, "undefined[never-written]", "glReadPixels") {
    GLuint line = texture(TEXTURE_1D), rectangle = texture(TEXTURE_RECTANGLE);
    CALL(glTexStorage1D, (GLenum, GLsizei, GLenum, GLsizei), TEXTURE_1D, 1, GL_RGBA8, SIZE);
    glTexImage2D(TEXTURE_RECTANGLE, 0, GL_RGBA, SIZE, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    framebuffer();
    CALL(glFramebufferTexture1DEXT, (GLenum, GLenum, GLenum, GLuint, GLint), FB, COLOR0, TEXTURE_1D, line, 0);
    glFramebufferTexture2D(FB, COLOR1, TEXTURE_RECTANGLE, rectangle, 0);
    clear();
    glReadBuffer(faulty ? COLOR1 : COLOR0);
    pixel();
}

PAIR(binding_restored_by_pop_attrib, GL_COMPAT, "host", MESA, "undefined[feedback-loop]", "glDrawArrays") {
    GLuint image = filled_texture(), other = filled_texture();
    target(image);
    sampling_program();
    glBindTexture(GL_TEXTURE_2D, faulty ? image : other);
    CALL(glPushAttrib, (GLbitfield), TEXTURE_BIT);
    glBindTexture(GL_TEXTURE_2D, faulty ? other : image);
    CALL(glPopAttrib, (void), );
    draw();
}

PAIR(clear_stored_in_a_list, GL_COMPAT, "host", MESA, "undefined[never-written]", "glReadPixels") {
    target(blank_texture(SIZE, SIZE));
    CALL(glNewList, (GLuint, GLenum), 1, COMPILE);
    clear();
    CALL(glEndList, (void), );
    if (!faulty) CALL(glCallList, (GLuint), 1);
    pixel();
}

CLEAN(state_and_uploads_stored_in_a_list, GL_COMPAT, "host", MESA) {
    GLuint image = blank_texture(SIZE, SIZE);
    CALL(glNewList, (GLuint, GLenum), 1, COMPILE);
    glBindTexture(GL_TEXTURE_2D, image);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){255, 255, 255, 255});
    glEnable(GL_DEPTH_TEST);
    CALL(glEndList, (void), );
    CALL(glCallList, (GLuint), 1);
    target(image);
    EXPECT(pixel(), WHITE);
}

PAIR(immediate_mode_draw, GL_COMPAT, "host", MESA, "error[incomplete-empty-image]", "glBegin") {
    target(blank_texture(SIZE, !faulty));
    CALL(glBegin, (GLenum), GL_POINTS);
    CALL(glVertex2f, (float, float), 0, 0);
    CALL(glEnd, (void), );
    EXPECT(glGetError(), faulty ? GL_INVALID_FRAMEBUFFER_OPERATION : 0);
}

CLEAN(what_is_not_modelled_raises_nothing, GL_COMPAT, "host", MESA) {
    GLuint image = blank_texture(SIZE, SIZE), name = framebuffer();
    CALL(glNamedFramebufferTexture2DEXT, (GLuint, GLenum, GLenum, GLuint, GLint), name, COLOR0, GL_TEXTURE_2D, image, 0);
    clear();
    target(image);
    pixel();
}

CLEAN(desktop_mixes_sizes_and_orders, GL_CORE, "es2", MESA) {
    target(filled_texture());
    attach_texture(COLOR1, blank_texture(4, 4), 0);
    glDrawBuffers(2, (GLenum[]){COLOR1, COLOR0});
    clear();
}
