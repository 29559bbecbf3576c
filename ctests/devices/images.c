/* Images of many formats: made, updated, rendered to, read and copied. */
#include "uses.h"

struct upload {
    GLenum internal, format, type;
};

#define SIZED(internal, format, type) {GL_##internal, GL_##format, GL_##type}
#define UNSIZED(format, type) SIZED(format, format, type)

static const struct upload UPLOADS[] = {
    UNSIZED(RGBA, UNSIGNED_BYTE), UNSIZED(RGB, UNSIGNED_BYTE), UNSIZED(RGB, UNSIGNED_SHORT_5_6_5),
    UNSIZED(RGBA, UNSIGNED_SHORT_4_4_4_4), UNSIZED(RGBA, UNSIGNED_SHORT_5_5_5_1), UNSIZED(ALPHA, UNSIGNED_BYTE),
    UNSIZED(LUMINANCE, UNSIGNED_BYTE), UNSIZED(LUMINANCE_ALPHA, HALF_FLOAT_OES), UNSIZED(LUMINANCE, FLOAT),
    UNSIZED(RGBA, FLOAT), UNSIZED(RGBA, HALF_FLOAT_OES), UNSIZED(RGB, HALF_FLOAT_OES), UNSIZED(RED, UNSIGNED_BYTE),
    UNSIZED(RG, UNSIGNED_BYTE), UNSIZED(RED, FLOAT), UNSIZED(BGRA_EXT, UNSIGNED_BYTE), UNSIZED(SRGB_ALPHA_EXT, UNSIGNED_BYTE),
    UNSIZED(RGBA, UNSIGNED_INT_2_10_10_10_REV), UNSIZED(DEPTH_COMPONENT, UNSIGNED_SHORT),
    UNSIZED(DEPTH_COMPONENT, UNSIGNED_INT), UNSIZED(DEPTH_STENCIL, UNSIGNED_INT_24_8),
    SIZED(RGBA8, RGBA, UNSIGNED_BYTE), SIZED(RGB8, RGB, UNSIGNED_BYTE), SIZED(RGB565, RGB, UNSIGNED_BYTE),
    SIZED(RGBA4, RGBA, UNSIGNED_SHORT_4_4_4_4), SIZED(RGB5_A1, RGBA, UNSIGNED_BYTE), SIZED(R8, RED, UNSIGNED_BYTE),
    SIZED(RG8, RG, UNSIGNED_BYTE), SIZED(SRGB8_ALPHA8, RGBA, UNSIGNED_BYTE), SIZED(SRGB8, RGB, UNSIGNED_BYTE),
    SIZED(RGB10_A2, RGBA, UNSIGNED_INT_2_10_10_10_REV), SIZED(R16F, RED, HALF_FLOAT), SIZED(RGB16F, RGB, FLOAT),
    SIZED(RGBA16F, RGBA, HALF_FLOAT), SIZED(R32F, RED, FLOAT), SIZED(RGBA32F, RGBA, FLOAT), SIZED(RGB32F, RGB, FLOAT),
    SIZED(R11F_G11F_B10F, RGB, FLOAT), SIZED(RGB9_E5, RGB, FLOAT), SIZED(R8_SNORM, RED, BYTE),
    SIZED(RGBA8_SNORM, RGBA, BYTE), SIZED(R16_EXT, RED, UNSIGNED_SHORT), SIZED(RGBA16_EXT, RGBA, UNSIGNED_SHORT),
    SIZED(SR8_EXT, RED, UNSIGNED_BYTE), SIZED(R8UI, RED_INTEGER, UNSIGNED_BYTE), SIZED(RG16I, RG_INTEGER, SHORT),
    SIZED(RGBA32UI, RGBA_INTEGER, UNSIGNED_INT), SIZED(RGB8UI, RGB_INTEGER, UNSIGNED_BYTE),
    SIZED(DEPTH_COMPONENT16, DEPTH_COMPONENT, UNSIGNED_SHORT), SIZED(DEPTH_COMPONENT24, DEPTH_COMPONENT, UNSIGNED_INT),
    SIZED(DEPTH_COMPONENT32F, DEPTH_COMPONENT, FLOAT), SIZED(DEPTH24_STENCIL8, DEPTH_STENCIL, UNSIGNED_INT_24_8),
    SIZED(DEPTH32F_STENCIL8, DEPTH_STENCIL, FLOAT_32_UNSIGNED_INT_24_8_REV), SIZED(STENCIL_INDEX8, STENCIL_INDEX, UNSIGNED_BYTE),
};

static char texels[SIZE * SIZE * 6 * 16];

static struct upload any_upload(void) { return UPLOADS[below(COUNT(UPLOADS))]; }

static const char *described(struct upload u) {
    static char texts[2][128];
    static int turn;
    snprintf(texts[turn ^= 1], sizeof *texts, "%s/%s/%s", name_of(u.internal), name_of(u.format), name_of(u.type));
    return texts[turn];
}

static void upload_2d(GLenum target, struct upload u, int size) {
    glTexImage2D(target, 0, u.internal, size, size, 0, u.format, u.type, NULL);
}

static const char *status(void) {
    GLenum given = glCheckFramebufferStatus(FB);
    return given == GL_FRAMEBUFFER_COMPLETE ? NULL : "incomplete";
}

static void make_image(struct upload u, struct upload other) {
    GLenum kind = ANY(T2D, T2D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP_ARRAY);
    bool is_flat = kind == T2D || kind == GL_TEXTURE_CUBE_MAP, is_stored = !below(3);
    if (!below(4)) u.type = other.type;
    else if (!below(4)) u.internal = other.internal;
    GLuint name = texture(kind);
    forget_errors();
    if (is_stored && is_flat) glTexStorage2D(kind, 2, u.internal, SIZE, SIZE);
    else if (is_stored) glTexStorage3D(kind, 2, u.internal, SIZE, SIZE, 6);
    else if (is_flat) upload_2d(kind == T2D ? T2D : GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, u, SIZE);
    else glTexImage3D(kind, 0, u.internal, SIZE, SIZE, 6, 0, u.format, u.type, NULL);
    print_use("images", NULL, "%s %s %s", is_stored ? "storage" : "image", name_of(kind), described(u));
    glDeleteTextures(1, &name);
}

void try_image(uint64_t seed) {
    state = seed;
    struct upload u = any_upload(), other = any_upload();
    int use = below(8);
    if (use > 3) return make_image(u, other);
    GLuint name = texture(T2D), copy = 0, bound = framebuffer();
    upload_2d(T2D, u, SIZE);
    if (below(2)) other.format = u.format;
    if (use > 1) attach_texture(COLOR0, name, 0);
    /* Where the image is refused or cannot be rendered to, that is the answer. */
    const char *unusable = glGetError() ? "no image" : use > 1 ? status() : NULL;
    if (unusable) {
    } else if (use == 0) {
        glTexSubImage2D(T2D, 0, 0, 0, 0, 0, other.format, other.type, texels);
    } else if (use == 1) {
        glGenerateMipmap(T2D);
    } else if (use == 2) {
        glReadPixels(0, 0, 0, 0, other.format, other.type, texels);
    } else {
        copy = texture(T2D);
        glCopyTexImage2D(T2D, 0, other.internal, 0, 0, 0, 0, 0);
    }
    print_use("images", unusable, "%s of %s with %s", (const char *[]){"update", "mipmaps", "read", "copy"}[use], described(u), described(other));
    glDeleteFramebuffers(1, &bound);
    glDeleteTextures(2, (GLuint[]){name, copy});
}

void try_framebuffer(uint64_t seed) {
    state = seed;
    GLuint bound = framebuffer(), textures[2] = {0}, buffers[2] = {0};
    char text[400] = "";
    int samples = below(4) ? 0 : ANY(2, 4, 8), count = 1 + below(2);
    for (int i = 0; i < count; i++) {
        struct upload u = i == 0 && count == 2 ? UPLOADS[ANY(0, 2, 21)] : any_upload();
        bool has_depth = u.format == GL_DEPTH_COMPONENT || u.format == GL_DEPTH_STENCIL;
        GLenum point = has_depth ? DEPTH : u.format == GL_STENCIL_INDEX ? STENCIL : (GLenum)(COLOR0 + i);
        if (u.format == GL_DEPTH_STENCIL) point = ANY(DEPTH, STENCIL, GL_DEPTH_STENCIL_ATTACHMENT);
        int size = below(8) ? SIZE : SIZE / 2;
        bool is_texture = !samples && (u.internal == u.format || below(2));
        if (is_texture) {
            textures[i] = texture(T2D);
            upload_2d(T2D, u, size);
            attach_texture(point, textures[i], 0);
        } else {
            buffers[i] = renderbuffer(u.internal, size, size);
            if (samples) glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, u.internal, size, size);
            attach_renderbuffer(point, buffers[i]);
        }
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s %s of %d at %s; ", is_texture ? "texture" : "renderbuffer", described(u), size, name_of(point));
    }
    print_use("framebuffers", glGetError() ? "refused" : status(), "%s%d samples", text, samples);
    glDeleteFramebuffers(1, &bound);
    glDeleteTextures(2, textures);
    glDeleteRenderbuffers(2, buffers);
}
