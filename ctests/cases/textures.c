/* Sampled textures that are incomplete. On a host, each case also checks what the shader reads. */
#include "cases.h"

#define T2D GL_TEXTURE_2D
#define BLACK 0x000000ffu
#define MIPMAPS "error[incomplete-texture-mipmaps]"
#define FILTER "error[incomplete-texture-filter]"
#define NPOT "error[incomplete-texture-npot]"

static void upload(GLenum target, int level, GLenum format, int width, int height) {
    static unsigned char white[SIZE * SIZE * 4];
    memset(white, 0xff, sizeof white);
    glTexImage2D(target, level, format, width, height, 0, format, GL_UNSIGNED_BYTE, white);
}

static unsigned sampled(void) {
    sampling_program();
    draw();
    return pixel();
}

static void filter(GLenum min) { glTexParameteri(T2D, GL_TEXTURE_MIN_FILTER, min); }

PAIR(default_filter_needs_mipmaps, ES2, "host", ALL, MIPMAPS, "glDrawArrays") {
    filled_texture();
    EXPECT(sampled(), WHITE);
    filter(GL_NEAREST_MIPMAP_LINEAR);
    if (!faulty) glGenerateMipmap(T2D);
    EXPECT(sampled(), faulty ? BLACK : WHITE);
}

PAIR(level_of_the_wrong_size, ES2, "host", ALL, MIPMAPS, "glDrawArrays") {
    texture(T2D);
    filter(GL_LINEAR_MIPMAP_LINEAR);
    for (int level = 0; level < 3; level++) upload(T2D, level, GL_RGBA, 4 >> level, faulty && level == 1 ? 1 : 4 >> level);
    EXPECT(sampled(), faulty ? BLACK : WHITE);
}

PAIR(level_of_another_format, ES2, "host", ALL, MIPMAPS, "glDrawArrays") {
    texture(T2D);
    filter(GL_LINEAR_MIPMAP_LINEAR);
    upload(T2D, 0, GL_RGBA, 2, 2);
    upload(T2D, 1, faulty ? GL_LUMINANCE : GL_RGBA, 1, 1);
    EXPECT(sampled(), faulty ? BLACK : WHITE);
}

PAIR(short_chain_needs_a_maximum_level, ES3, "host", ES3_HOSTS, MIPMAPS, "glDrawArrays") {
    filled_texture();
    filter(GL_LINEAR_MIPMAP_LINEAR);
    upload(T2D, 1, GL_RGBA, SIZE / 2, SIZE / 2);
    glTexParameteri(T2D, GL_TEXTURE_MAX_LEVEL, faulty ? 2 : 1);
    EXPECT(sampled(), faulty ? BLACK : WHITE);
}

PAIR(no_base_level, ES2, "host", ALL, MIPMAPS, "glDrawArrays") {
    texture(T2D);
    upload(T2D, faulty, GL_RGBA, 1, 1);
    EXPECT(sampled(), faulty ? BLACK : WHITE);
}

PAIR(sampler_object_needs_mipmaps, ES3, "host", ES3_HOSTS, MIPMAPS, "glDrawArrays") {
    GLuint sampler;
    filled_texture();
    glGenSamplers(1, &sampler);
    glBindSampler(0, sampler);
    if (!faulty) filter(GL_LINEAR_MIPMAP_LINEAR), glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    EXPECT(sampled(), faulty ? BLACK : WHITE);
}

PAIR(sampled_cube_map_lacks_a_face, ES2, "host", ALL, "error[incomplete-texture-cube]", "glDrawArrays") {
    texture(GL_TEXTURE_CUBE_MAP);
    for (int face = faulty; face < 6; face++) upload(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA, 2, 2);
    program(VERTEX_100, "uniform samplerCube sky; void main() { gl_FragColor = textureCube(sky, vec3(0, 1, 0)); }");
    draw();
    EXPECT(pixel(), faulty ? BLACK : WHITE);
}

PAIR(filtered_integers, ES3, "host", ES3_HOSTS, FILTER, "glDrawArrays") {
    stored_texture(GL_R8UI, 1);
    glTexSubImage2D(T2D, 0, 0, 0, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_BYTE, (GLubyte[4]){1});
    if (faulty) glTexParameteri(T2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    program_300("uniform lowp usampler2D image; out vec4 c; void main() { c = vec4(0, texture(image, vec2(0)).r, 0, 1); }");
    draw();
    EXPECT(pixel(), faulty ? BLACK : GREEN);
}

static unsigned sampled_depth(bool is_filtered) {
    stored_texture(GL_DEPTH_COMPONENT16, 1);
    static GLushort far[SIZE * SIZE];
    glTexSubImage2D(T2D, 0, 0, 0, SIZE, SIZE, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, memset(far, 0xff, sizeof far));
    if (is_filtered) filter(GL_LINEAR);
    return sampled() >> 24;
}

PAIR(filtered_depth_on_mesa, ES3, "host", MESA, "portability[incomplete-texture-filter]", "glDrawArrays") {
    EXPECT(sampled_depth(faulty), 0xff);
}

PAIR(filtered_depth_on_angle, ES3, "host", ANGLE, FILTER, "glDrawArrays") { EXPECT(sampled_depth(faulty), faulty ? 0 : 0xff); }
PAIR(filtered_depth_on_es3, ES3, "es3", ES3_HOSTS, FILTER, "glDrawArrays") { sampled_depth(faulty); }
CLEAN(filtered_depth_on_desktop, GL_COMPAT, "host", MESA) { EXPECT(sampled_depth(true), 0xff); }

PAIR(filtered_floats, ES3, "es3", ES3_HOSTS, FILTER, "glDrawArrays") {
    stored_texture(faulty ? GL_R32F : GL_R16F, 1);
    glTexSubImage2D(T2D, 0, 0, 0, 1, 1, GL_RED, GL_FLOAT, (GLfloat[]){1});
    filter(GL_LINEAR);
    sampled();
}

CLEAN(floats_with_their_extension, ES3, "es3+GL_OES_texture_float_linear", ES3_HOSTS) { filtered_floats(true); }

PAIR(odd_size_that_repeats, ES2, "es2", ALL, NPOT, "glDrawArrays") {
    texture(T2D);
    upload(T2D, 0, GL_RGBA, 3, 4);
    glTexParameteri(T2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(T2D, GL_TEXTURE_WRAP_T, faulty ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    RAISES(sampled(), 0);
}

CLEAN(odd_size_with_its_extension, ES2, "es2+GL_OES_texture_npot", ALL) { odd_size_that_repeats(true); }

CLEAN(texture_with_no_image, ES2, "host", ALL) {
    texture(T2D);
    filter(GL_LINEAR_MIPMAP_LINEAR);
    EXPECT(sampled(), BLACK);
}

CLEAN(incomplete_texture_behind_a_branch, ES2, "host", ALL) {
    filled_texture();
    filter(GL_LINEAR_MIPMAP_LINEAR);
    program(VERTEX_100, "uniform sampler2D image; uniform bool textured;"
                        "void main() { gl_FragColor = textured ? texture2D(image, vec2(0)) : vec4(1); }");
    draw();
}

#define SAMPLED "uniform sampler2D image; out vec4 c; void main() { c = texture(image, vec2(0)); }"

PAIR(fragment_sampler_with_rasterizer_discard, ES3, "host", ES3_HOSTS, MIPMAPS, "glDrawArrays") {
    filled_texture();
    filter(GL_LINEAR_MIPMAP_LINEAR);
    program_300(SAMPLED);
    glEnable(GL_RASTERIZER_DISCARD);
    for (int i = 0; i < 3; i++) draw();
    if (faulty) glDisable(GL_RASTERIZER_DISCARD);
    draw();
}

PAIR(vertex_sampler_with_rasterizer_discard, ES3, "host", ES3_HOSTS, MIPMAPS, "glDrawArrays") {
    filled_texture();
    if (faulty) filter(GL_LINEAR_MIPMAP_LINEAR);
    program("#version 300 es\nuniform sampler2D image; void main() { gl_Position = texture(image, vec2(0)); }",
            "#version 300 es\nout lowp vec4 c; void main() { c = vec4(1); }");
    glEnable(GL_RASTERIZER_DISCARD);
    draw();
}

CLEAN(unwritten_texture_with_rasterizer_discard, ES3, "host", ES3_HOSTS) {
    blank_texture(SIZE, SIZE);
    program_300(SAMPLED);
    glEnable(GL_RASTERIZER_DISCARD);
    draw();
}
