/* Passes every enum of ES in each place that takes one. */
#include "uses.h"

static void sweep_textures(void) {
    GLfloat floats[1024];
    GLint integers[1024];
    texture(GL_TEXTURE_CUBE_MAP);
    filled_texture();
    SWEEP(glGetTexParameterfv(GL_TEXTURE_CUBE_MAP, e, floats))
    SWEEP(glGetTexParameteriv(e, GL_TEXTURE_MAG_FILTER, integers))
    SWEEP(glGetTexLevelParameterfv(T2D, 0, e, floats))
    SWEEP(glTexParameterf(T2D, GL_TEXTURE_WRAP_T, e))
    SWEEP(glTexParameteri(e, GL_TEXTURE_MAG_FILTER, GL_NEAREST))
    SWEEP(glTexParameteri(T2D, e, 1))
    SWEEP(glTexParameteri(T2D, e, GL_RED))
    texture(T2D);
    SWEEP(glCompressedTexImage2D(T2D, 0, e, 4, 4, 0, 16, NULL))
    SWEEP(glCompressedTexImage2D(T2D, 0, e, 4, 4, 0, 8, NULL))
    SWEEP(glActiveTexture(e))
    GLuint sampler = 0;
    glGenSamplers(1, &sampler);
    SWEEP(glGetSamplerParameteriv(sampler, e, integers))
    SWEEP(glSamplerParameteri(sampler, GL_TEXTURE_WRAP_R, e))
}

static void sweep_framebuffers(void) {
    GLint integers[16];
    target(filled_texture());
    GLuint image = renderbuffer(GL_RGBA4, SIZE, SIZE);
    SWEEP(glGetRenderbufferParameteriv(GL_RENDERBUFFER, e, integers))
    SWEEP(glGetFramebufferAttachmentParameteriv(FB, COLOR0, e, integers))
    SWEEP(glCheckFramebufferStatus(e))
    SWEEP(glReadBuffer(e))
    SWEEP(glRenderbufferStorage(GL_RENDERBUFFER, e, SIZE, SIZE))
    SWEEP(glFramebufferRenderbuffer(FB, e, GL_RENDERBUFFER, image))
}

static void sweep_programs(void) {
    GLint integers[1024];
    GLuint name = solid_program(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    bind_triangle();
    SWEEP(glGetProgramiv(name, e, integers))
    SWEEP(glGetShaderiv(shader, e, integers))
    SWEEP(glDeleteShader(glCreateShader(e)))
    SWEEP(glGetVertexAttribiv(1, e, integers))
    SWEEP(glVertexAttribPointer(1, 4, e, GL_TRUE, 0, NULL))
    SWEEP(glGetBufferParameteriv(GL_ARRAY_BUFFER, e, integers))
    SWEEP(glDrawElements(GL_TRIANGLES, 3, e, (GLuint[3]){0}))
    for (GLenum mode = 0; mode < 16; mode++) glDrawArrays(mode, 0, 0), print_use("enums", NULL, "mode %u", mode);
    SWEEP(glBufferData(GL_ARRAY_BUFFER, 64, NULL, e))
    SWEEP(glBindBuffer(e, 0))
    SWEEP(glBindBufferBase(e, 0, 0))
}

void sweep_enums(void) {
    GLfloat floats[1024];
    GLint integers[1024];
    SWEEP(glGetFloatv(e, floats))
    SWEEP(glGetIntegeri_v(e, 0, integers))
    SWEEP(glIsEnabled(e))
    SWEEP(glEnable(e); glDisable(e))
    SWEEP(glHint(e, GL_NICEST))
    SWEEP(glBlendFuncSeparate(GL_ONE, GL_ONE, e, GL_ONE))
    SWEEP(glBlendFuncSeparate(GL_ONE, GL_ONE, GL_ONE, e))
    SWEEP(glBlendEquation(e))
    SWEEP(glBindTexture(e, 0))
    SWEEP(glPixelStorei(e, 1))
    fresh_context();
    sweep_textures();
    fresh_context();
    sweep_framebuffers();
    fresh_context();
    sweep_programs();
}
