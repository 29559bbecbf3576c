/* The cost of a call. Usage: calls TEXTURES FRAMEBUFFERS, the numbers of other live objects. */
#include "timing.h"

/* As in an engine, a finding has frames of the program above it. */
#define LAYER(name, call) \
    __attribute__((noinline)) static void name(PFNGLDRAWARRAYSPROC draw_arrays) { \
        call;                                                                     \
        __asm__ volatile(""); /* no tail call */                                  \
    }
LAYER(submit, draw_arrays(GL_TRIANGLES, 0, 3))
LAYER(draw_mesh, submit(draw_arrays))
LAYER(run_pass, draw_mesh(draw_arrays))

int main(int argc, char **argv) {
    EXPECT(argc, 3);
    new_context(ES2, EGL_NO_CONTEXT);
    BOTH(glClearStencil);
    BOTH(glBindFramebuffer);
    BOTH(glFramebufferTexture2D);
    BOTH(glFramebufferRenderbuffer);
    BOTH(glCheckFramebufferStatus);
    BOTH(glBindTexture);
    BOTH(glDrawArrays);
    BOTH(glTexImage2D);
    BOTH(glGenTextures);
    BOTH(glDeleteTextures);

    GLuint widely_attached = blank_texture(1, 1), scratch;
    for (int i = 0; i < atoi(argv[1]); i++) blank_texture(1, 1);
    for (int i = 0; i < atoi(argv[2]); i++) target(widely_attached);
    GLuint images[2], targets[2], depths[2];
    for (int i = 0; i < 2; i++) {
        targets[i] = target(images[i] = filled_texture());
        depths[i] = renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE);
    }
    GLuint sources[2] = {filled_texture(), filled_texture()};
    sampling_program();
    draw();
    glEnable(GL_CULL_FACE); /* keeps the rasteriser out of the draw's cost */
    glCullFace(GL_FRONT_AND_BACK);

    MEASURE("untracked", 20000, CALL(glClearStencil)(i & 1));
    MEASURE("bind framebuffer", 2000, CALL(glBindFramebuffer)(FB, targets[i & 1]));
    MEASURE("attach texture", 2000, CALL(glFramebufferTexture2D)(FB, COLOR0, GL_TEXTURE_2D, images[i & 1], 0));
    MEASURE("attach renderbuffer", 2000, CALL(glFramebufferRenderbuffer)(FB, DEPTH, GL_RENDERBUFFER, depths[i & 1]));
    MEASURE("check status, nothing changed", 20000, CALL(glCheckFramebufferStatus)(FB));
    MEASURE("bind texture", 4000, CALL(glBindTexture)(GL_TEXTURE_2D, sources[i & 1]));
    MEASURE("draw", 500, CALL(glDrawArrays)(GL_TRIANGLES, 0, 3));
    MEASURE("bind texture and draw", 200, CALL(glBindTexture)(GL_TEXTURE_2D, sources[i & 1]), CALL(glDrawArrays)(GL_TRIANGLES, 0, 3));
    glBindTexture(GL_TEXTURE_2D, images[1]);
    MEASURE("draw with a repeated finding", 500, run_pass(CALL(glDrawArrays)));
    glObjectLabel(GL_TEXTURE, images[1], -1, "bloom level 2");
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "post-processing");
    MEASURE("the finding, with a label and a group", 500, run_pass(CALL(glDrawArrays)));
    glPopDebugGroup();
    MEASURE("create and delete a texture", 200, CALL(glGenTextures)(1, &scratch), CALL(glBindTexture)(GL_TEXTURE_2D, scratch), CALL(glDeleteTextures)(1, &scratch));
    glBindTexture(GL_TEXTURE_2D, widely_attached);
    MEASURE("resize an attached texture", 4, CALL(glTexImage2D)(GL_TEXTURE_2D, 0, GL_RGBA, 1 + (i & 1), 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    return 0;
}
