/* Optional features, each with its extension and without. */
#include "uses.h"

#define OPTIONAL(name, profiles, extensions)              \
    static void name(void);                               \
    USE_WITH(name, profiles, extensions) { name(); }      \
    USE(name##_unasked, profiles) { name(); }             \
    static void name(void)

void glMultiDrawArraysWEBGL(GLenum, const GLint *, const GLsizei *, GLsizei);
void glMultiDrawElementsANGLE(GLenum, const GLsizei *, GLenum, const void *const *, GLsizei);
void glDrawBuffersWEBGL(GLsizei, const GLenum *);

static void compressed(GLenum format, int level, int side, int bytes) {
    texture(TEX), glCompressedTexImage2D(TEX, level, format, side, side, 0, bytes, ZEROS);
}
#define S3TC "WEBGL_compressed_texture_s3tc"
#define DXT1 GL_COMPRESSED_RGB_S3TC_DXT1_EXT
OPTIONAL(s3tc, BOTH, S3TC) { compressed(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 0, 4, 16); }
USE_WITH(s3tc_of_2_by_2, BOTH, S3TC) { compressed(DXT1, 0, 2, 8); }
USE_WITH(s3tc_level_of_2_by_2, BOTH, S3TC) { compressed(DXT1, 1, 2, 8); }
USE_WITH(s3tc_level_of_6_by_6, BOTH, S3TC) { compressed(DXT1, 1, 6, 32); }
USE_WITH(s3tc_level_of_3_by_3, W2, S3TC) { compressed(DXT1, 1, 3, 8); }
USE_WITH(s3tc_storage_of_6_by_6, W2, S3TC) { texture(TEX), glTexStorage2D(TEX, 1, DXT1, 6, 6); }
USE_WITH(s3tc_storage, W2, S3TC) { stored_texture(DXT1, 5), sampling_program(), draws(BLACK); }
USE_WITH(s3tc_from_null, W1, S3TC) { texture(TEX), glCompressedTexImage2D(TEX, 0, DXT1, 4, 4, 0, 8, NULL); }
USE_WITH(s3tc_formats, BOTH, S3TC) { lists("GL_" S3TC), EXPECT(integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS), 4); }
OPTIONAL(s3tc_srgb, BOTH, S3TC "_srgb") { compressed(GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, 0, 4, 8); }
OPTIONAL(etc2, BOTH, "WEBGL_compressed_texture_etc") { compressed(GL_COMPRESSED_RGB8_ETC2, 0, 6, 32); }
OPTIONAL(eac_storage, W2, "WEBGL_compressed_texture_etc") { stored_texture(GL_COMPRESSED_R11_EAC, 1); }
OPTIONAL(etc1, BOTH, "WEBGL_compressed_texture_etc1") { compressed(GL_ETC1_RGB8_OES, 0, 4, 8); }
OPTIONAL(astc, BOTH, "WEBGL_compressed_texture_astc") { compressed(GL_COMPRESSED_RGBA_ASTC_6x6_KHR, 0, 5, 16); }
OPTIONAL(bptc, BOTH, "EXT_texture_compression_bptc") { compressed(GL_COMPRESSED_RGBA_BPTC_UNORM_EXT, 0, 4, 16); }
OPTIONAL(rgtc, BOTH, "EXT_texture_compression_rgtc") { compressed(GL_COMPRESSED_RED_RGTC1_EXT, 0, 4, 8); }
USE_WITH(rgtc_of_6_by_6, BOTH, "EXT_texture_compression_rgtc") { compressed(GL_COMPRESSED_RED_RGTC1_EXT, 0, 6, 32); }

OPTIONAL(anisotropy, BOTH, "EXT_texture_filter_anisotropic") {
    filled_texture(), glTexParameterf(TEX, GL_TEXTURE_MAX_ANISOTROPY_EXT, 2), EXPECT(integer(GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT) >= 2, true);
}
OPTIONAL(depth_clamp, BOTH, "EXT_depth_clamp") { glEnable(0x864F); }
OPTIONAL(stencil_texturing, W2, "WEBGL_stencil_texturing") {
    stored_texture(GL_DEPTH24_STENCIL8, 1), glTexParameteri(TEX, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
}
OPTIONAL(srgb_texture, W1, "EXT_sRGB") { image(GL_SRGB_EXT, GL_SRGB_EXT, BYTES, ZEROS), sampling_program(), draws(BLACK); }
OPTIONAL(srgb_target, W1, "EXT_sRGB") {
    target(image(GL_SRGB_ALPHA_EXT, GL_SRGB_ALPHA_EXT, BYTES, NULL)), solid_program(), draws(GREEN);
    attach_renderbuffer(COLOR0, renderbuffer(GL_SRGB8_ALPHA8, SIZE, SIZE)), is_complete();
}
USE_WITH(srgb_mipmaps, W1, "EXT_sRGB") { image(GL_SRGB_ALPHA_EXT, GL_SRGB_ALPHA_EXT, BYTES, ZEROS), glGenerateMipmap(TEX); }
OPTIONAL(level_as_target, W1, "OES_fbo_render_mipmap") {
    GLuint name = filled_texture();
    glGenerateMipmap(TEX), framebuffer(), attach_texture(COLOR0, name, 1), is_complete();
}

#define DEPTH_TEXTURE "WEBGL_depth_texture"
OPTIONAL(depth_texture, W1, DEPTH_TEXTURE) {
    framebuffer(), attach_texture(DEPTH, image(GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, NULL), 0), is_complete(), clear();
}
OPTIONAL(depth_stencil_texture, W1, DEPTH_TEXTURE) {
    target(filled_texture()), attach_texture(GL_DEPTH_STENCIL_ATTACHMENT, image(GL_DEPTH_STENCIL, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, NULL), 0), is_complete();
}
USE_WITH(depth_texture_with_data, W1, DEPTH_TEXTURE) { image(GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, ZEROS); }
USE_WITH(depth_texture_update, W1, DEPTH_TEXTURE) { depth_texture(), glTexSubImage2D(TEX, 0, 0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, ZEROS); }
USE_WITH(depth_texture_level, W1, DEPTH_TEXTURE) { texture(TEX), glTexImage2D(TEX, 1, GL_DEPTH_COMPONENT, 4, 4, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, NULL); }
USE_WITH(depth_texture_sized, W1, DEPTH_TEXTURE) { image(GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, NULL); }
USE_WITH(depth_texture_filtered, W1, DEPTH_TEXTURE) {
    depth_texture(), glBindFramebuffer(FB, 0), glTexParameteri(TEX, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    fragment("uniform sampler2D s; void main() { gl_FragColor = texture2D(s, vec2(0.5)).rrrr; }"), draws(WHITE);
}
USE_WITH(depth_texture_brings_no_renderbuffer, W1, DEPTH_TEXTURE) { renderbuffer(GL_DEPTH24_STENCIL8, 1, 1); }

static void filtered(GLenum type) {
    image(webgl == 1 ? GL_RGBA : GL_RGBA32F, GL_RGBA, type, ZEROS), glTexParameteri(TEX, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    sampling_program(), draws(0);
}
static void rendered(GLenum internal, GLenum format, GLenum type) { target(image(internal, format, type, NULL)), is_complete(), solid_program(), draw(); }
static void read_floats(void) {
    GLfloat seen[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, seen), EXPECT(seen[1], 1);
}
#define FLOAT "OES_texture_float"
#define HALF "OES_texture_half_float"
OPTIONAL(float_texture, W1, FLOAT) {
    image(GL_LUMINANCE, GL_LUMINANCE, GL_FLOAT, ZEROS), image(GL_RGBA, GL_RGBA, GL_FLOAT, ZEROS);
    glTexSubImage2D(TEX, 0, 0, 0, 1, 1, GL_RGBA, GL_FLOAT, ZEROS), sampling_program(), draws(0);
}
OPTIONAL(half_float_texture, W1, HALF) { image(GL_RGBA, GL_RGBA, GL_HALF_FLOAT_OES, ZEROS), sampling_program(), draws(0); }
USE_WITH(half_float_of_es3, W1, HALF) { image(GL_RGBA, GL_RGBA, GL_HALF_FLOAT, ZEROS); }
USE_WITH(float_filtered, BOTH, FLOAT "+" FLOAT "_linear") { filtered(GL_FLOAT); }
USE_WITH(float_filtered_unasked, W1, FLOAT) { filtered(GL_FLOAT); }
USE_WITH(half_float_filtered, W1, HALF "+" HALF "_linear") { filtered(GL_HALF_FLOAT_OES); }
USE_WITH(half_float_filtered_unasked, W1, HALF) { filtered(GL_HALF_FLOAT_OES); }
USE_WITH(float_target, W1, FLOAT "+WEBGL_color_buffer_float") {
    rendered(GL_RGBA, GL_RGBA, GL_FLOAT), read_floats(), attach_renderbuffer(COLOR0, renderbuffer(GL_RGBA32F, 4, 4)), is_complete();
}
USE_WITH(float_target_blended, W1, FLOAT "+WEBGL_color_buffer_float+EXT_float_blend") { glEnable(GL_BLEND), rendered(GL_RGBA, GL_RGBA, GL_FLOAT); }
USE_WITH(half_float_target, W1, HALF "+EXT_color_buffer_half_float") {
    rendered(GL_RGBA, GL_RGBA, GL_HALF_FLOAT_OES), read_floats(), attach_renderbuffer(COLOR0, renderbuffer(GL_RGBA16F, 4, 4)), is_complete();
}
OPTIONAL(sized_float_target, W2, "EXT_color_buffer_float") {
    rendered(GL_RG32F, GL_RG, GL_FLOAT), read_floats(), rendered(GL_R11F_G11F_B10F, GL_RGB, GL_FLOAT);
}
USE_WITH(sized_float_target_blended, W2, "EXT_color_buffer_float+EXT_float_blend") { glEnable(GL_BLEND), rendered(GL_RGBA32F, GL_RGBA, GL_FLOAT); }
OPTIONAL(sized_half_float_target, W2, "EXT_color_buffer_half_float") { rendered(GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT), read_floats(); }

OPTIONAL(two_draw_buffers, W1, "WEBGL_draw_buffers") {
    target(filled_texture()), attach_texture(COLOR1, filled_texture(), 0);
    glDrawBuffers(2, (GLenum[]){COLOR0, COLOR1}), LINKED(glDrawBuffersWEBGL)(2, (GLenum[]){COLOR0, COLOR1});
    fragment("#extension GL_EXT_draw_buffers : require\nvoid main() { for (int i = 0; i < 2; i++) gl_FragData[i] = vec4(0, 1, 0, 1); }");
    EXPECT(integer(GL_MAX_DRAW_BUFFERS) >= 4, true), draws(GREEN);
}
OPTIONAL(fragment_depth, W1, "EXT_frag_depth") {
    fragment("#extension GL_EXT_frag_depth : enable\nvoid main() { gl_FragColor = vec4(1); gl_FragDepthEXT = 0.5; }"), draws(WHITE);
}
USE(fragment_level_unasked, BOTH) {
    fragment("#extension GL_EXT_shader_texture_lod : enable\nuniform sampler2D s; void main() { gl_FragColor = texture2DLodEXT(s, vec2(0), 0.0); }");
}
OPTIONAL(clip_distance, W2, "WEBGL_clip_cull_distance") {
    vertex(V300 "#extension GL_ANGLE_clip_cull_distance : require\nin vec4 p; void main() { gl_Position = p; gl_ClipDistance[0] = -1.0; }");
    fill(RED), glEnable(GL_CLIP_DISTANCE0_EXT), draws(RED);
}
OPTIONAL(no_perspective, W2, "NV_shader_noperspective_interpolation") {
    vertex(V300 "#extension GL_NV_shader_noperspective_interpolation : require\nin vec4 p; noperspective out float v; void main() { gl_Position = p; }");
}

#define MULTI_DRAW(name, call)                                                                        \
    OPTIONAL(name, BOTH, "WEBGL_multi_draw") {                                                        \
        solid_program(), bind_triangle(), buffer(GL_ELEMENT_ARRAY_BUFFER, 3, (GLubyte[]){0, 1, 2});   \
        call, EXPECT(pixel(), GREEN);                                                                 \
    }
static const GLint FIRSTS[] = {0, 0}, COUNTS[] = {3, 0};
static const void *const OFFSETS[2];
MULTI_DRAW(many_arrays, LINKED(glMultiDrawArraysWEBGL)(GL_TRIANGLES, FIRSTS, COUNTS, 2))
MULTI_DRAW(many_elements, LINKED(glMultiDrawElementsANGLE)(GL_TRIANGLES, COUNTS, BYTES, OFFSETS, 2))

static void timed(void) {
    static GLuint query;
    GLuint is_ready = 0;
    if (frame == 0) {
        LINKED(glGenQueriesEXT)(1, &query), LINKED(glBeginQueryEXT)(GL_TIME_ELAPSED_EXT, query);
        clear(), LINKED(glEndQueryEXT)(GL_TIME_ELAPSED_EXT), glFinish();
    }
    LINKED(glGetQueryObjectuivEXT)(query, GL_QUERY_RESULT_AVAILABLE, &is_ready);
    EXPECT(is_ready && frame == 0, false), integer(GL_GPU_DISJOINT_EXT);
    if (!is_ready) next_frame();
}
OPTIONAL(timer, W1, "EXT_disjoint_timer_query") { timed(); }
OPTIONAL(timer_by_core_names, W2, "EXT_disjoint_timer_query_webgl2") {
    GLuint query;
    glGenQueries(1, &query), glBeginQuery(GL_TIME_ELAPSED_EXT, query), glEndQuery(GL_TIME_ELAPSED_EXT);
}
USE_WITH(context_loss_is_listed, BOTH, "WEBGL_lose_context") { lists("GL_WEBGL_lose_context"); }
USE_WITH(unmasked_renderer, BOTH, "WEBGL_debug_renderer_info") { EXPECT(glGetString(0x9246) != NULL, true); }

/* What the extensions for compressed textures restrict. */
USE_WITH(level_one_of_half_a_block, BOTH, "WEBGL_compressed_texture_s3tc") {
    texture(TEX), glCompressedTexImage2D(TEX, 1, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 2, 2, 0, 8, ZEROS);
}
USE_WITH(level_one_of_one_texel, BOTH, "WEBGL_compressed_texture_s3tc") {
    texture(TEX), glCompressedTexImage2D(TEX, 1, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 1, 1, 0, 8, ZEROS);
}
USE_WITH(driver_is_asked_to_compress, BOTH, "EXT_texture_compression_bptc") { image(GL_COMPRESSED_RGBA_BPTC_UNORM_EXT, GL_RGBA, BYTES, ZEROS); }
USE_WITH(etc1_is_updated, BOTH, "WEBGL_compressed_texture_etc1") {
    texture(TEX), glCompressedTexImage2D(TEX, 0, GL_ETC1_RGB8_OES, 4, 4, 0, 8, ZEROS);
    glCompressedTexSubImage2D(TEX, 0, 0, 0, 4, 4, GL_ETC1_RGB8_OES, 8, ZEROS);
}

#define FLOAT_MIPMAPS(name, format, more) \
    USE_WITH(name, W1, "OES_texture_float" more) { image(format, format, GL_FLOAT, ZEROS), glGenerateMipmap(TEX); }
FLOAT_MIPMAPS(mipmaps_of_unfiltered_floats, GL_RGBA, "")
FLOAT_MIPMAPS(mipmaps_of_filtered_floats, GL_RGBA, "+OES_texture_float_linear")
FLOAT_MIPMAPS(mipmaps_of_unfiltered_luminance, GL_LUMINANCE, "")
FLOAT_MIPMAPS(mipmaps_of_floats_that_are_no_target, GL_RGB, "+OES_texture_float_linear")
