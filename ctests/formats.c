/* Prints what comes of attaching an image of each format on standard input. A line is
 * "texture INTERNAL FORMAT TYPE POINTS", "renderbuffer INTERNAL 0 0 POINTS" or "pair DEPTH STENCIL 0 0",
 * where POINTS has a bit each for colour, depth and stencil. */
#include "harness.h"

static const GLenum POINTS[] = {COLOR0, DEPTH, STENCIL};

int main(void) {
    char kind[16];
    unsigned internal, format, type, points;
    new_context(ES2, EGL_NO_CONTEXT);
    while (scanf("%15s %u %u %u %u", kind, &internal, &format, &type, &points) == 5) {
        bool is_texture = !strcmp(kind, "texture");
        GLuint image = is_texture ? texture(GL_TEXTURE_2D) : renderbuffer(internal, SIZE, SIZE);
        if (is_texture) glTexImage2D(GL_TEXTURE_2D, 0, internal, SIZE, SIZE, 0, format, type, NULL);
        framebuffer();
        for (int i = 0; i < 3; i++) {
            if (!(points & 1 << i)) continue;
            if (is_texture) attach_texture(POINTS[i], image, 0);
            else attach_renderbuffer(POINTS[i], image);
        }
        if (!strcmp(kind, "pair")) {
            attach_renderbuffer(DEPTH, image);
            attach_renderbuffer(STENCIL, format == internal ? image : renderbuffer(format, SIZE, SIZE));
        }
        bool is_refused = false;
        while (glGetError()) is_refused = true;
        printf("%s %#x %#x %#x: %#x\n", kind, internal, format, type, is_refused ? 0 : glCheckFramebufferStatus(FB));
    }
    return 0;
}
