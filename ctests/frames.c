/* Draws as frames do: a valid scene, and one random change before each draw. Most draws are clean
 * and so are cached, and a cache that outlives a change shows as a missed finding.
 *
 * Usage: frames API SEED < STEPS */
#include "random.h"

#define POOL 3

static EGLContext contexts[2];
static int current;
static GLuint textures[POOL], depths[POOL], programs[POOL], targets[2][POOL];

static void change_image(void) {
    static const unsigned texels[SIZE * SIZE];
    switch (below(9)) {
    case 0: CALL(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, a[0], a[0], 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL), PICK(SIZE, SIZE, 4, 0)); break;
    case 1: CALL(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, a[0]), PICK(GL_NEAREST, GL_NEAREST_MIPMAP_NEAREST)); break;
    case 2: CALL(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels), 0); break;
    case 3: CALL(glInvalidateFramebuffer(FB, 1, (const GLenum *)a), PICK(COLOR0, DEPTH, STENCIL)); break;
    case 4: CALL(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels), 0); break;
    case 5: {
        GLuint *name = &textures[below(POOL)];
        CALL((glDeleteTextures(1, name), *name = filled_texture()), *name);
        break;
    }
    default: CALL(glClear(a[0]), PICK(GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT, GL_STENCIL_BUFFER_BIT));
    }
}

static void change_binding(void) {
    switch (below(8)) {
    case 0: CALL(glBindFramebuffer(a[0], a[1]), PICK(FB, DRAW_FB, READ_FB), targets[current][below(POOL)]); break;
    case 1: CALL(glUseProgram(a[0]), programs[below(POOL)]); break;
    case 2: CALL(glActiveTexture(GL_TEXTURE0 + a[0]), PICK(0, 1)); break;
    case 3: CALL(glUniform1i(glGetUniformLocation(integer(GL_CURRENT_PROGRAM), "image"), a[0]), PICK(0, 1)); break;
    case 4: CALL(glFramebufferTexture2D(FB, COLOR0, GL_TEXTURE_2D, a[0], 0), textures[below(POOL)]); break;
    case 5: CALL(glFramebufferRenderbuffer(FB, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, a[0]), PICK(depths[below(POOL)], 0)); break;
    default: CALL(glBindTexture(GL_TEXTURE_2D, a[0]), PICK(textures[below(POOL)], 0));
    }
}

static void change_raster(void) {
    GLint capability = PICK(GL_DEPTH_TEST, GL_BLEND, GL_STENCIL_TEST, GL_RASTERIZER_DISCARD);
    switch (below(8)) {
    case 0: CALL(glEnable(a[0]), capability); break;
    case 1: CALL(glBlendFunc(GL_ONE, a[0]), PICK(GL_ONE, GL_ZERO)); break;
    case 2: CALL(glDepthMask(a[0]), PICK(1, 0)); break;
    case 3: CALL(glDepthFunc(a[0]), PICK(GL_LESS, GL_ALWAYS)); break;
    case 4: CALL(glStencilFunc(a[0], 0, 1), PICK(GL_EQUAL, GL_ALWAYS)); break;
    case 5: CALL(glColorMask(a[0], a[0], a[0], a[0]), PICK(1, 0)); break;
    default: CALL(glDisable(a[0]), capability);
    }
}

static void change_context(void) {
    if (below(2)) glFinish();
    current = below(2);
    EXPECT(eglMakeCurrent(display, eglGetCurrentSurface(EGL_DRAW), eglGetCurrentSurface(EGL_READ), contexts[current]), EGL_TRUE);
}

int main(int argc, char **argv) {
    static void (*const kinds[])(void) = {change_image, change_binding, change_binding, change_raster};
    EXPECT(argc, 3);
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (current = 1; current >= 0; current--) {
        contexts[current] = new_context(strcmp(argv[1], "es") ? GL_COMPAT : ES3, contexts[1]);
        for (int i = 0; i < POOL; i++) {
            if (current == 1) {
                textures[i] = filled_texture();
                depths[i] = renderbuffer(GL_DEPTH24_STENCIL8, SIZE, SIZE);
                programs[i] = i ? sampling_program() : solid_program();
            }
            targets[current][i] = target(textures[i]);
        }
        glUseProgram(programs[1]);
        bind_triangle();
        glFinish();
    }
    current = 0;
    for (unsigned long step; scanf("%lu", &step) == 1;) {
        state = strtoull(argv[2], NULL, 0) << 32 | step;
        (below(25) ? kinds[below(COUNT(kinds))] : change_context)();
        if (!below(4)) CALL(printf(" is %#x", glCheckFramebufferStatus(FB)), 0);
        CALL(glDrawArrays(GL_TRIANGLES, 0, 3), 0);
        CALL(glDrawArrays(GL_TRIANGLES, 0, a[0]), PICK(3, 0));
    }
    finish_work();
    return 0;
}
