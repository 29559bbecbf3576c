/* ANGLE's own kinds of context, as Chromium makes them, and extensions that loosen a rule. */
#include "cases.h"

#define DISPLAY_TEXTURE_SHARE_GROUP 0x33AF
#define WEBGL_COMPATIBILITY 0x33AC
#define ROBUST_INITIALISATION 0x3453
#define EXTENSIONS_ENABLED 0x345F
#define BACKWARDS_COMPATIBLE 0x3483
#define FUNCTION(name, ...) ((void (*)(__VA_ARGS__))eglGetProcAddress(#name))

static EGLContext context_with(enum api api, EGLint attribute, EGLint value) {
    const EGLint more[] = {attribute, value, BACKWARDS_COMPATIBLE, EGL_FALSE, EGL_NONE};
    EGLContext context = try_context(api, EGL_NO_CONTEXT, more);
    EXPECT(context != EGL_NO_CONTEXT, true);
    make_current(context);
    return context;
}

static void request(const char *extension) {
    FUNCTION(glRequestExtensionANGLE, const char *)(extension);
}

static void lose_context(void) {
    FUNCTION(glLoseContextCHROMIUM, GLenum, GLenum)(GL_UNKNOWN_CONTEXT_RESET, GL_UNKNOWN_CONTEXT_RESET);
}

/* The first call after the loss is one that the rules refuse, before any error tells of it. */
static void work_on_lost_context(void) {
    GLuint image = filled_texture(), name = 0;
    lose_context();
    attach_texture(COLOR0, image, 0);
    glGenFramebuffers(1, &name);
    glBindFramebuffer(FB, name);
    attach_texture(COLOR0, image, 0);
    clear();
    glCompileShader(glCreateShader(GL_VERTEX_SHADER));
    EXPECT(glGetError(), GL_CONTEXT_LOST);
    new_context(ES2, EGL_NO_CONTEXT);
}

CLEAN(lost_context, ES3, "host", ANGLE) { work_on_lost_context(); }
CLEAN(lost_context_on_target, ES2, "es2", ANGLE) { work_on_lost_context(); }

CLEAN(textures_shared_across_display, ES3, "host", ANGLE) {
    EGLContext first = context_with(ES3, DISPLAY_TEXTURE_SHARE_GROUP, EGL_TRUE);
    GLuint image = blank_texture(SIZE, SIZE), reused = texture(GL_TEXTURE_CUBE_MAP);
    glBindTexture(GL_TEXTURE_CUBE_MAP, 0);
    context_with(ES3, DISPLAY_TEXTURE_SHARE_GROUP, EGL_TRUE);
    target(image);
    clear();
    glDeleteTextures(1, &reused);
    EXPECT(filled_texture(), reused);
    glFinish();
    make_current(first);
    target(image);
    pixel();
    target(reused);
    EXPECT(pixel(), WHITE);
}

PAIR(robust_initialisation, ES3, "host", ANGLE, "undefined[never-written]", "glReadPixels") {
    context_with(ES3, ROBUST_INITIALISATION, !faulty);
    target(blank_texture(SIZE, SIZE));
    pixel();
}

PAIR(requested_extension, ES2, "host", ANGLE, "error[texture-format]", "glTexImage2D") {
    context_with(ES2, EXTENSIONS_ENABLED, EGL_FALSE);
    if (!faulty) request("GL_EXT_texture_rg");
    texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RED_EXT, SIZE, SIZE, 0, GL_RED_EXT, GL_UNSIGNED_BYTE, NULL);
}

CLEAN(requested_extension_brings_limits, ES2, "host", ANGLE) {
    context_with(ES2, EXTENSIONS_ENABLED, EGL_FALSE);
    target(filled_texture());
    request("GL_EXT_draw_buffers");
    attach_texture(COLOR1, filled_texture(), 0);
    clear();
}

CLEAN(webgl_compatibility, ES2, "host", ANGLE) {
    context_with(ES2, WEBGL_COMPATIBILITY, EGL_TRUE);
    request("GL_OES_texture_float");
    request("GL_CHROMIUM_color_buffer_float_rgba");
    target(texture(GL_TEXTURE_2D));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, SIZE, SIZE, 0, GL_RGBA, GL_FLOAT, NULL);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, renderbuffer(GL_DEPTH_STENCIL, SIZE, SIZE));
    clear();
}

PAIR(read_only_depth_loop, ES3, "host", ANGLE, "undefined[feedback-loop]", "glDrawArrays") {
    target(filled_texture());
    attach_texture(DEPTH, stored_texture(GL_DEPTH_COMPONENT16, 1), 0);
    clear();
    glEnable(GL_DEPTH_TEST);
    glDepthMask(faulty);
    sampling_program();
    draw();
}

CLEAN(multiview2_has_the_call, ES3, "webgl2+GL_OVR_multiview2", ANGLE) {
    GLuint views = array_texture(2);
    framebuffer();
    PROC(GLFRAMEBUFFERTEXTUREMULTIVIEWOVR, glFramebufferTextureMultiviewOVR)(FB, COLOR0, views, 0, 0, 2);
}

CLEAN(multisample_texture_by_extension, ES3, "host", ANGLE) {
    GLuint image = texture(GL_TEXTURE_2D_MULTISAMPLE);
    PROC(GLTEXSTORAGE2DMULTISAMPLE, glTexStorage2DMultisampleANGLE)
    (GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, SIZE, SIZE, GL_TRUE);
    framebuffer();
    glFramebufferTexture2D(FB, COLOR0, GL_TEXTURE_2D_MULTISAMPLE, image, 0);
    clear();
}

CLEAN(sized_bgra_on_es2, ES2, "es2+GL_EXT_texture_format_BGRA8888", ANGLE) {
    texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_BGRA8_EXT, SIZE, SIZE, 0, GL_BGRA_EXT, GL_UNSIGNED_BYTE, NULL);
}

CLEAN(written_as_pixel_local_storage, ES3, "host", ANGLE) {
    const GLenum load_zero = 0x96E4, store = 0x96E7;
    GLuint image = stored_texture(GL_RGBA8, 1);
    framebuffer();
    FUNCTION(glFramebufferTexturePixelLocalStorageANGLE, GLint, GLuint, GLint, GLint)(0, image, 0, 0);
    glDisable(GL_DITHER);
    FUNCTION(glBeginPixelLocalStorageANGLE, GLsizei, const GLenum *)(1, &load_zero);
    FUNCTION(glEndPixelLocalStorageANGLE, GLsizei, const GLenum *)(1, &store);
    target(image);
    EXPECT(pixel(), 0);
}

PAIR(robust_sampler_parameter, ES3, "host", ANGLE, "error[incomplete-texture-mipmaps]", "glDrawArrays") {
    GLuint sampler;
    const GLint filter = faulty ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR;
    glGenSamplers(1, &sampler);
    glBindSampler(0, sampler);
    FUNCTION(glSamplerParameterivRobustANGLE, GLuint, GLenum, GLsizei, const GLint *)
    (sampler, GL_TEXTURE_MIN_FILTER, 1, &filter);
    filled_texture();
    sampling_program();
    draw();
}

PAIR(reduction_mode, ES3, "host", LLVMPIPE, "portability[incomplete-texture-filter]", "glDrawArrays") {
    target(filled_texture());
    attach_texture(DEPTH, stored_texture(GL_DEPTH_COMPONENT16, 1), 0);
    clear();
    glBindFramebuffer(FB, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    if (!faulty) glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_EXT, GL_MIN);
    sampling_program();
    draw();
}
