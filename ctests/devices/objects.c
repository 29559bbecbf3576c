/* Passes every enum of ES, and each bit, in the calls of later versions and of extensions. */
#include "uses.h"

#define BITS(call)                                              \
    for (int bit = 0; bit < 16; bit++) {                        \
        GLbitfield b = 1u << bit;                               \
        forget_errors();                                        \
        call;                                                   \
        print_use("enums", NULL, "%s with bit %d", #call, bit); \
    }

static GLint integers[1024];

static GLuint buffer(GLenum kind) {
    GLuint name;
    glGenBuffers(1, &name);
    glBindBuffer(kind, name);
    glBufferData(kind, 4096, NULL, GL_STATIC_DRAW);
    return name;
}

static void sweep_images(void) {
    GLuint name = filled_texture(), other = filled_texture();
    SWEEP(glTexImage2D(e, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL))
    SWEEP(glTexImage3D(e, 0, GL_RGBA, 2, 2, 6, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL))
    SWEEP(glGenerateMipmap(e))
    SWEEP(glGetTexLevelParameteriv(e, 0, GL_TEXTURE_WIDTH, integers))
    SWEEP(glTexParameteri(T2D, GL_TEXTURE_MIN_FILTER, e))
    SWEEP(glTexParameteri(T2D, GL_TEXTURE_SWIZZLE_R, e))
    SWEEP(glTexParameteri(T2D, GL_TEXTURE_COMPARE_MODE, e))
    SWEEP(glTexParameterf(T2D, e, 2))
    SWEEP(glCopyImageSubData(name, e, 0, 0, 0, 0, other, T2D, 0, 0, 0, 0, 0, 0, 1))
    SWEEP(glGetInternalformativ(e, GL_RGBA4, GL_NUM_SAMPLE_COUNTS, 1, integers))
    SWEEP(glGetInternalformativ(GL_RENDERBUFFER, e, GL_NUM_SAMPLE_COUNTS, 1, integers))
    SWEEP(glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA4, e, 1, integers))
    SWEEP(glCompressedTexImage2D(T2D, 0, e, 4, 4, 0, 8, integers); forget_errors();
          glCompressedTexSubImage2D(T2D, 0, 0, 0, 4, 4, e, 8, integers))
    SWEEP(glTexStorage2D(T2D, 1, e, 4, 4); glDeleteTextures(1, &other); other = texture(T2D))
    SWEEP(glBindImageTexture(0, 0, 0, GL_FALSE, 0, GL_READ_ONLY, e))
    SWEEP(glReadPixels(0, 0, 0, 0, e, GL_UNSIGNED_BYTE, integers))
    SWEEP(glCopyTexImage2D(T2D, 0, e, 0, 0, 0, 0, 0))
}

static void sweep_attachments(void) {
    GLuint name = filled_texture();
    SWEEP(glGetFramebufferAttachmentParameteriv(FB, e, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, integers))
    SWEEP(glDrawBuffers(1, &e))
    target(name);
    SWEEP(glFramebufferParameteri(FB, e, 0))
    SWEEP(glGetFramebufferParameteriv(FB, e, integers))
    SWEEP(glInvalidateFramebuffer(FB, 1, &e))
    SWEEP(PROC(GLDISCARDFRAMEBUFFEREXT, glDiscardFramebufferEXT)(FB, 1, &e))
    SWEEP(glFramebufferTexture2D(FB, COLOR0, e, name, 0))
    SWEEP(glGetFramebufferAttachmentParameteriv(FB, e, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, integers))
    renderbuffer(GL_RGBA4, 1, 1);
    SWEEP(glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, e, 4, 4))
}

static void sweep_others(void) {
    GLuint name = program(VERTEX_100, "uniform lowp vec4 c; void main() { gl_FragColor = c; }"), query = 0, pipeline = 0;
    void *pointer;
    SWEEP(glGetString(e))
    SWEEP(glGetStringi(e, 0))
    SWEEP(glGetPointerv(e, &pointer))
    SWEEP(glGetActiveUniformsiv(name, 1, (GLuint[]){0}, e, integers))
    SWEEP(glGetProgramResourceiv(name, GL_UNIFORM, 0, 1, &e, 1, NULL, integers))
    SWEEP(glGetProgramResourceIndex(name, e, "c"))
    glGenProgramPipelines(1, &pipeline);
    SWEEP(glGetProgramPipelineiv(pipeline, e, integers))
    BITS(glUseProgramStages(pipeline, b, 0))
    BITS(glMemoryBarrier(b))
    SWEEP(glGenQueries(1, &query); glBeginQuery(e, query); glEndQuery(e); glDeleteQueries(1, &query))
    SWEEP(glGetQueryiv(GL_ANY_SAMPLES_PASSED, e, integers))
    SWEEP(glEnablei(e, 0); glDisablei(e, 0))
    SWEEP(glBlendEquationSeparate(GL_FUNC_ADD, e))
    SWEEP(glVertexAttribIPointer(1, 4, e, 0, NULL))
    SWEEP(glVertexAttribFormat(1, 4, e, GL_FALSE, 0))
    SWEEP(glVertexAttribPointer(1, e, GL_UNSIGNED_BYTE, GL_TRUE, 0, NULL))
    buffer(GL_ARRAY_BUFFER);
    SWEEP(if (PROC(GLMAPBUFFEROES, glMapBufferOES)(GL_ARRAY_BUFFER, e)) PROC(GLUNMAPBUFFEROES, glUnmapBufferOES)(GL_ARRAY_BUFFER))
    BITS(if (glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, b | GL_MAP_WRITE_BIT)) glUnmapBuffer(GL_ARRAY_BUFFER))
}

void sweep_objects(void) {
    void (*const parts[])(void) = {sweep_images, sweep_attachments, sweep_others};
    for (size_t i = 0; i < COUNT(parts); i++) fresh_context(), parts[i]();
}
