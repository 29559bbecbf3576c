/* Lifetimes, and the cost of passes on a tiled GPU. */
#include "cases.h"

PAIR(clear_of_a_deleted_texture, ES2, "host", ALL, "lifetime[render-to-deleted]", "glClear") {
    GLuint image = filled_texture(), name = target(image);
    glBindFramebuffer(FB, 0);
    glDeleteTextures(1, &image);
    image = filled_texture();
    glBindFramebuffer(FB, name);
    if (!faulty) attach_texture(COLOR0, image, 0);
    clear();
}

PAIR(bind_after_delete, ES2, "host", ALL, "lifetime[bind-deleted-framebuffer]", "glBindFramebuffer") {
    GLuint name = framebuffer();
    glDeleteFramebuffers(1, &name);
    if (!faulty) glGenFramebuffers(1, &name);
    glBindFramebuffer(FB, name);
}

PAIR(framebuffer_of_a_sharing_context, ES2, "host", ALL, "lifetime[foreign-framebuffer]", "glBindFramebuffer") {
    GLuint name = framebuffer();
    new_context(ES2, faulty ? eglGetCurrentContext() : EGL_NO_CONTEXT);
    RAISES(glBindFramebuffer(FB, name), GL_NO_ERROR);
}

static void swap(void) { eglSwapBuffers(display, eglGetCurrentSurface(EGL_DRAW)); }

PAIR(a_framebuffer_made_every_frame, ES2, "host", ALL, "lifetime[objects-pile-up]", "glGenFramebuffers") {
    for (int frame = 0; frame < 1500; frame++, swap()) {
        GLuint name = framebuffer();
        if (!faulty) glDeleteFramebuffers(1, &name);
    }
}

CLEAN(many_objects_at_once_and_a_cache_that_fills, ES2, "host", LLVMPIPE) {
    for (int i = 0; i < 3000; i++) framebuffer();
    for (int frame = 0; frame < 3000; frame++, swap())
        if (frame < 500) texture(GL_TEXTURE_2D);
}

PAIR(pass_that_starts_without_a_clear, ES3, "host", ES3_HOSTS, "performance[needless-load]", "glDrawArrays") {
    target(filled_texture());
    solid_program();
    if (!faulty) glInvalidateFramebuffer(FB, 1, (GLenum[]){COLOR0});
    draw();
}

PAIR(depth_kept_between_passes, ES3, "host", ES3_HOSTS, "performance[needless-store]", "glClear") {
    GLuint name = target(filled_texture());
    attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE));
    for (int frame = 0; frame < 2; frame++) {
        glBindFramebuffer(FB, name);
        clear();
        if (!faulty) glInvalidateFramebuffer(FB, 1, (GLenum[]){DEPTH});
        glBindFramebuffer(FB, 0);
    }
}
