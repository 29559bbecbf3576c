/* Headless contexts and small GL helpers for the C tests. Any failed expectation ends the program
 * with status 1 and names its line. */
#ifndef HARNESS_H
#define HARNESS_H

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl32.h>

#include <GLES2/gl2ext.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FB GL_FRAMEBUFFER
#define READ_FB GL_READ_FRAMEBUFFER
#define DRAW_FB GL_DRAW_FRAMEBUFFER
#define COLOR0 GL_COLOR_ATTACHMENT0
#define COLOR1 GL_COLOR_ATTACHMENT1
#define DEPTH GL_DEPTH_ATTACHMENT
#define STENCIL GL_STENCIL_ATTACHMENT
#define SIZE 16
#define JUNK 0x1234
#define GREEN 0x00ff00ffu
#define WHITE 0xffffffffu

#define EXPECT(actual, wanted) expect((long)(actual), (long)(wanted), #actual, __FILE__, __LINE__)
#define RAISES(call, error) ((call), expect(glGetError(), (error), #call, __FILE__, __LINE__))
/* A function that only eglGetProcAddress has: PROC(GLFOOEXT, glFooEXT)(arguments). */
#define PROC(TYPE, name) ((PFN##TYPE##PROC)eglGetProcAddress(#name))
void expect(long actual, long wanted, const char *what, const char *file, int line);

enum api { ES1, ES2, ES3, ES31, ES32, GL_CORE, GL_COMPAT };

extern EGLDisplay display;
extern EGLConfig config;
void open_display(void);
/* `more` is null, or further attributes up to EGL_NONE. It may fail. */
EGLContext try_context(enum api, EGLContext share, const EGLint *more);
EGLContext new_context(enum api, EGLContext share); /* made current */
void make_current(EGLContext);                      /* on a new pbuffer */
void release_context(void);
void finish_work(void); /* before exit, which can crash a SwiftShader thread that is still drawing */

/* Each constructor leaves its object bound. Textures filter with GL_NEAREST. */
GLuint texture(GLenum target);               /* no storage */
GLuint blank_texture(int width, int height); /* RGBA, never written */
GLuint filled_texture(void);                 /* RGBA, SIZE x SIZE, white */
GLuint stored_texture(GLenum format, int levels);
GLuint array_texture(int layers); /* RGBA8, never written */
GLuint renderbuffer(GLenum format, int width, int height);
GLuint multisampled(GLenum format);
GLuint framebuffer(void);
GLuint target(GLuint texture); /* a framebuffer with `texture` as its colour image */
GLuint program(const char *vertex, const char *fragment);
GLuint try_program(const char *vertex, const char *fragment); /* it may fail to build */
GLuint program_300(const char *fragment); /* the text after the version and precision lines */
GLuint solid_program(void);               /* draws GREEN */
GLuint sampling_program(void);            /* copies the sampler `image` */

void attach_texture(GLenum point, GLuint texture, int level);
void attach_renderbuffer(GLenum point, GLuint renderbuffer);
GLint attachment(GLenum point, GLenum pname);
GLint integer(GLenum pname);
void bind_triangle(void);
void draw(void);
void clear(void);
void blit(GLuint from, GLuint to, GLbitfield mask);
unsigned pixel(void); /* 0xRRGGBBAA at the origin */

extern const char VERTEX_100[], VERTEX_300[];

#ifdef __cplusplus
}
#endif
#endif
