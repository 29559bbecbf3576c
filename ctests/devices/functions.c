/* Calls functions of later versions and of extensions, under each name that they may have. */
#include "uses.h"

/* The call has the function as `f`, of the core function's type. */
#define TRY(function, ...)                                                         \
    for (size_t i = 0; i < COUNT(SUFFIXES); i++) {                                 \
        char spelt[80];                                                            \
        snprintf(spelt, sizeof spelt, "%s%s", #function, SUFFIXES[i]);             \
        if (!is_declared(spelt)) continue;                                         \
        __typeof__(&function) f = (__typeof__(&function))eglGetProcAddress(spelt); \
        forget_errors();                                                           \
        __VA_ARGS__;                                                               \
        print_use("functions", NULL, "%s", spelt);                                 \
    }

static const char *const SUFFIXES[] = {"", "OES", "EXT", "KHR", "NV"};
static const char *const DECLARED[] = {
#include "functions.inc"
};

static bool is_declared(const char *name) {
    for (size_t i = 0; i < COUNT(DECLARED); i++)
        if (!strcmp(DECLARED[i], name)) return true;
    return false;
}

static void try_objects(void) {
    GLuint one = 0;
    GLint value[4];
    GLint64 wide[4];
    TRY(glGenVertexArrays, f(1, &one))
    TRY(glBindVertexArray, f(0))
    TRY(glIsVertexArray, f(9))
    TRY(glGenQueries, f(1, &one))
    TRY(glIsQuery, f(9))
    TRY(glGetQueryiv, f(GL_ANY_SAMPLES_PASSED, GL_CURRENT_QUERY, value))
    TRY(glGenSamplers, f(1, &one))
    TRY(glGenTransformFeedbacks, f(1, &one))
    TRY(glBindTransformFeedback, f(GL_TRANSFORM_FEEDBACK, 0))
    TRY(glGenProgramPipelines, f(1, &one))
    TRY(glIsSync, f(NULL))
    TRY(glGetInteger64v, f(GL_MAX_TEXTURE_SIZE, wide))
    TRY(glGetStringi, f(GL_EXTENSIONS, 0))
    TRY(glGetGraphicsResetStatus, f())
    TRY(glPushDebugGroup, f(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "a"))
    TRY(glGetInternalformativ, f(GL_RENDERBUFFER, GL_RGBA4, GL_NUM_SAMPLE_COUNTS, 1, value))
    TRY(glMemoryBarrier, f(GL_UNIFORM_BARRIER_BIT))
    TRY(glBindImageTexture, f(0, 0, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8))
    TRY(glBlendBarrier, f())
    TRY(glMinSampleShading, f(0))
    TRY(glPatchParameteri, f(GL_PATCH_VERTICES, 3))
    TRY(glPrimitiveBoundingBox, f(0, 0, 0, 1, 1, 1, 1, 1))
    TRY(glSampleMaski, f(0, ~0u))
    TRY(glEnablei, f(GL_BLEND, 0))
    TRY(glColorMaski, f(0, 1, 1, 1, 1))
    TRY(glBlendFunci, f(0, GL_ONE, GL_ZERO))
    TRY(glBlendEquationi, f(0, GL_FUNC_ADD))
}

static void try_images(void) {
    GLint texels[SIZE * SIZE] = {0};
    GLuint from = filled_texture(), to = filled_texture();
    TRY(glCopyImageSubData, f(from, T2D, 0, 0, 0, 0, to, T2D, 0, 0, 0, 0, 0, 0, 1))
    TRY(glTexParameterIiv, f(T2D, GL_TEXTURE_BORDER_COLOR, texels))
    TRY(glTexStorage2D, texture(T2D), f(T2D, 1, GL_RGB565, SIZE, SIZE))
    TRY(glTexImage3D, f(GL_TEXTURE_3D, 0, GL_RGBA, 2, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL))
    TRY(glRenderbufferStorageMultisample, renderbuffer(GL_RGB565, 1, 1), f(GL_RENDERBUFFER, 4, GL_RGB565, SIZE, SIZE))
    target(from);
    TRY(glDrawBuffers, f(1, (GLenum[]){COLOR0}))
    TRY(glReadBuffer, f(COLOR0))
    TRY(glClearBufferfv, f(GL_COLOR, 0, (GLfloat[4]){0}))
    TRY(glInvalidateFramebuffer, f(FB, 0, (GLenum[]){COLOR0}))
    TRY(glFramebufferTexture, f(FB, COLOR0, from, 0))
    TRY(glFramebufferParameteri, f(FB, GL_FRAMEBUFFER_DEFAULT_WIDTH, 1))
    TRY(glBlitFramebuffer, f(0, 0, 1, 1, 2, 2, 3, 3, 0, GL_NEAREST))
    TRY(glReadnPixels, f(0, 0, 0, 0, GL_RGBA, GL_UNSIGNED_BYTE, sizeof texels, texels))
}

static void try_draws(void) {
    const GLushort indices[3] = {0};
    GLuint name = program(VERTEX_100, "uniform lowp mat2 m; void main() { gl_FragColor = vec4(m); }");
    GLint matrix = glGetUniformLocation(name, "m");
    bind_triangle();
    TRY(glUniformMatrix2fv, f(matrix, 1, GL_TRUE, (GLfloat[4]){0}))
    TRY(glProgramUniformMatrix2fv, f(name, matrix, 1, GL_FALSE, (GLfloat[4]){0}))
    TRY(glUniform1ui, f(-1, 0))
    TRY(glUniformMatrix2x3fv, f(-1, 1, GL_FALSE, (GLfloat[6]){0}))
    TRY(glGetUniformBlockIndex, f(name, "none"))
    TRY(glGetFragDataLocation, f(name, "none"))
    TRY(glGetProgramResourceIndex, f(name, GL_UNIFORM, "m"))
    TRY(glProgramParameteri, f(name, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE))
    TRY(glVertexAttribDivisor, f(1, 0))
    TRY(glVertexAttribIPointer, f(1, 1, GL_INT, 0, NULL))
    TRY(glVertexAttribI4i, f(1, 0, 0, 0, 0))
    TRY(glDrawArraysInstanced, f(GL_TRIANGLES, 0, 3, 2))
    TRY(glDrawElementsInstanced, f(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, indices, 2))
    TRY(glDrawRangeElements, f(GL_TRIANGLES, 0, 2, 3, GL_UNSIGNED_SHORT, indices))
    TRY(glDrawElementsBaseVertex, f(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, indices, 0))
    TRY(glCopyBufferSubData, f(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, 8, 0))
    TRY(glMapBufferRange, bind_triangle(), f(GL_ARRAY_BUFFER, 0, 4, GL_MAP_WRITE_BIT))
}

void try_functions(void) {
    void (*const parts[])(void) = {try_objects, try_images, try_draws};
    for (size_t i = 0; i < COUNT(parts); i++) fresh_context(), parts[i]();
}
