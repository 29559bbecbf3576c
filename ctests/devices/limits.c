/* Indices, sizes and offsets near the limits that devices have. */
#include "uses.h"

/* A power of two up to 2^most, or one next to it. */
static int near_power(int most) {
    int power = 1 << below(most + 1);
    return power + ANY(-1, 0, 0, 1);
}

#define TRY(most, call)                               \
    {                                                 \
        int n = near_power(most);                     \
        forget_errors();                              \
        call;                                         \
        print_use("limits", NULL, "%s %d", #call, n); \
        break;                                        \
    }

void try_limit(uint64_t seed) {
    state = seed;
    GLuint buffer, image = filled_texture(), name = 0, storage = renderbuffer(GL_RGB565, 1, 1), bound = framebuffer();
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, 1024, NULL, GL_STATIC_DRAW);
    switch (below(34)) {
    case 0: TRY(5, glDisableVertexAttribArray(n))
    case 1: TRY(5, glVertexAttrib2f(n, 0, 0))
    case 2: TRY(5, glBindAttribLocation(name = glCreateProgram(), n, "a"))
    case 3: TRY(12, glVertexAttribPointer(1, 1, GL_BYTE, GL_FALSE, n, NULL))
    case 4: TRY(8, glActiveTexture(GL_TEXTURE0 + n))
    case 5: TRY(8, glBindSampler(n, 0))
    case 6: TRY(8, name = sampling_program(); glUniform1i(glGetUniformLocation(name, "image"), n))
    case 7: TRY(7, glBindBufferBase(GL_UNIFORM_BUFFER, n, buffer))
    case 8: TRY(7, glBindBufferBase(GL_SHADER_STORAGE_BUFFER, n, buffer))
    case 9: TRY(8, glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, n, 16))
    case 10: TRY(8, glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, buffer, n, 16))
    case 11: TRY(7, glBindImageTexture(n, 0, 0, GL_FALSE, 0, GL_READ_ONLY, GL_R32F))
    case 12: TRY(14, glTexImage2D(T2D, 0, GL_RGBA, n, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL))
    case 13: TRY(13, glTexImage2D(T2D, 2, GL_RGBA, 1, n, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL))
    case 14: TRY(12, glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, n, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL))
    case 15: TRY(12, glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, 1, 1, n, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL))
    case 16: TRY(14, glRenderbufferStorage(GL_RENDERBUFFER, GL_RGB565, n, 1))
    case 17: TRY(3, attach_texture(COLOR0 + n, image, 0))
    case 18: TRY(3, glColorMaski(n, 1, 1, 1, 1))
    case 19: TRY(4, attach_texture(COLOR0, image, n))
    case 20: TRY(12, glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 3, GL_ALPHA, n, n, 0, GL_ALPHA, GL_UNSIGNED_BYTE, NULL))
    case 21: TRY(14, glTexStorage2D(T2D, 1, GL_RGB565, 1, n))
    case 22: TRY(14, glCompressedTexImage2D(T2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, n, 4, 0, (n + 3) / 4 * 8, NULL))
    case 23: TRY(4, glTexImage2D(T2D, n, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL))
    case 24: TRY(3, glDrawBuffers(n, (GLenum[16]){0}))
    case 25: TRY(3, glRenderbufferStorageMultisample(GL_RENDERBUFFER, n, GL_RGB565, 4, 4))
    case 26: TRY(14, glFramebufferParameteri(FB, GL_FRAMEBUFFER_DEFAULT_WIDTH, n))
    case 27: TRY(3, glFramebufferParameteri(FB, GL_FRAMEBUFFER_DEFAULT_SAMPLES, n))
    case 28: TRY(12, glDeleteTextures(1, &image); glFramebufferTextureLayer(FB, COLOR0, image = array_texture(2), 0, n))
    case 29: TRY(6, glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, n, buffer))
    case 30: TRY(8, glBindVertexBuffer(n, 0, 0, 0))
    case 31: TRY(3, glEnablei(GL_BLEND, n); glDisable(GL_BLEND))
    case 32: TRY(3, attach_texture(COLOR0, image, 0); glClearBufferfv(GL_COLOR, n, (GLfloat[4]){0}))
    case 33: TRY(3, glDeleteTextures(1, &image); image = texture(GL_TEXTURE_2D_MULTISAMPLE);
                 glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, n, GL_RGBA8, 4, 4, GL_TRUE))
    }
    glActiveTexture(GL_TEXTURE0);
    glUseProgram(0);
    glDeleteProgram(name);
    glDeleteFramebuffers(1, &bound);
    glDeleteRenderbuffers(1, &storage);
    glDeleteBuffers(1, &buffer);
    glDeleteTextures(1, &image);
}
