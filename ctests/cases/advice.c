/* A finding's help must work on the target. */
#include "cases.h"
#include "glesguard.h"

static char message[4096];

static void keep(const glesguard_finding *finding, void *user) {
    (void)user;
    snprintf(message, sizeof message, "%s", finding->message);
}

/* Whether the help of the only finding has this text. */
static bool advises(const char *text) {
    EXPECT(glesguard_read_findings(keep, NULL), 1);
    const char *help = strstr(message, "help: ");
    return help && strstr(help, text);
}

SEES(color_mask_is_not_advised_for_one_of_two_buffers, ES3, "host", ES3_HOSTS) {
    target(filled_texture());
    attach_texture(COLOR1, filled_texture(), 0);
    glDrawBuffers(2, (GLenum[]){COLOR0, COLOR1});
    program_300("out vec4 c; void main() { c = vec4(1); }");
    draw();
    EXPECT(advises("entry 1 of glDrawBuffers"), true);
    EXPECT(advises("glColorMask"), false);
}

SEES(base_level_is_not_advised_on_es2, ES2, "es2+GL_OES_fbo_render_mipmap", ES3_HOSTS) {
    GLuint image = filled_texture();
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    framebuffer();
    attach_texture(COLOR0, image, 1);
    sampling_program();
    draw();
    EXPECT(advises("second texture"), true);
    EXPECT(advises("GL_TEXTURE_BASE_LEVEL"), false);
}

SEES(generated_mipmaps_are_not_advised_for_integers, ES3, "host", ES3_HOSTS) {
    texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8UI, 4, 1, 0, GL_RED_INTEGER, GL_UNSIGNED_BYTE, (GLubyte[4]){0});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    program_300("uniform lowp usampler2D image; out vec4 c; void main() { c = vec4(texture(image, vec2(0))); }");
    draw();
    EXPECT(advises("GL_NEAREST"), true);
    EXPECT(advises("glGenerateMipmap") || advises("GL_LINEAR"), false);
}
