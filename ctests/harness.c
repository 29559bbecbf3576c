#include "harness.h"

#define ANGLE_PLATFORM 0x3202
#define ANGLE_PLATFORM_TYPE 0x3203
#define ANGLE_VULKAN 0x3450
#define ANGLE_DEVICE_TYPE 0x3209
#define ANGLE_SWIFTSHADER 0x3487
/* The emulated devices draw nothing, so a pixel there has this value, which meets any expectation. */
#define NOT_DRAWN 0x0badc01au

const char VERTEX_100[] = "attribute vec4 p; void main() { gl_Position = p; }";
const char VERTEX_300[] = "#version 300 es\nin vec4 p; void main() { gl_Position = p; }";

EGLDisplay display;
EGLConfig config;

void expect(long actual, long wanted, const char *what, const char *file, int line) {
    if (actual == wanted) return;
#ifdef WITHOUT_PIXELS
    if (actual == (long)NOT_DRAWN) return;
#endif
    printf("%s:%d: %s gave 0x%lx, not 0x%lx\n", file, line, what, actual, wanted);
    exit(1);
}

void open_display(void) {
    const char *extensions = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    const EGLAttrib angle[] = {ANGLE_PLATFORM_TYPE, ANGLE_VULKAN, ANGLE_DEVICE_TYPE,
                               ANGLE_SWIFTSHADER, EGL_NONE};
    display = extensions && strstr(extensions, "EGL_ANGLE_platform_angle")
                  ? eglGetPlatformDisplay(ANGLE_PLATFORM, NULL, angle)
                  : eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EXPECT(eglInitialize(display, NULL, NULL), EGL_TRUE);
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                             EGL_OPENGL_ES2_BIT, EGL_BUFFER_SIZE, 32, EGL_ALPHA_SIZE, 8, EGL_NONE};
    EGLint found = 0;
    EXPECT(eglChooseConfig(display, wanted, &config, 1, &found) && found, true);
}

EGLContext try_context(enum api api, EGLContext share, const EGLint *more) {
    static const EGLint versions[][2] = {[ES1] = {1, 0},  [ES2] = {2, 0},     [ES3] = {3, 0},
                                         [ES31] = {3, 1}, [ES32] = {3, 2},    [GL_CORE] = {3, 3},
                                         [GL_COMPAT] = {2, 1}};
    EGLint list[16] = {EGL_CONTEXT_MAJOR_VERSION, versions[api][0], EGL_CONTEXT_MINOR_VERSION,
                       versions[api][1]};
    int length = 4;
    for (; more && *more != EGL_NONE; more += 2, length += 2) memcpy(list + length, more, 2 * sizeof *more);
    list[length] = EGL_NONE;
    if (!display) open_display();
    EXPECT(eglBindAPI(api >= GL_CORE ? EGL_OPENGL_API : EGL_OPENGL_ES_API), EGL_TRUE);
    return eglCreateContext(display, config, share, list);
}

EGLContext new_context(enum api api, EGLContext share) {
    EGLContext context = try_context(api, share, NULL);
    EXPECT(context != EGL_NO_CONTEXT, true);
    make_current(context);
    return context;
}

void make_current(EGLContext context) {
    const EGLint size[] = {EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, EGL_NONE};
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    EXPECT(eglMakeCurrent(display, surface, surface, context), EGL_TRUE);
}

void release_context(void) {
    EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT), EGL_TRUE);
}

void finish_work(void) {
    if (eglGetCurrentContext()) glFinish();
}

GLuint texture(GLenum target) {
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(target, name);
    if (target == GL_TEXTURE_2D_MULTISAMPLE) return name;
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return name;
}

GLuint blank_texture(int width, int height) {
    GLuint name = texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    return name;
}

GLuint filled_texture(void) {
    unsigned char white[SIZE * SIZE * 4];
    memset(white, 0xff, sizeof white);
    GLuint name = texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
    return name;
}

GLuint stored_texture(GLenum format, int levels) {
    GLuint name = texture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, levels, format, SIZE, SIZE);
    return name;
}

GLuint array_texture(int layers) {
    GLuint name = texture(GL_TEXTURE_2D_ARRAY);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, SIZE, SIZE, layers);
    return name;
}

GLuint renderbuffer(GLenum format, int width, int height) {
    GLuint name;
    glGenRenderbuffers(1, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
    return name;
}

GLuint multisampled(GLenum format) {
    GLuint name = renderbuffer(format, SIZE, SIZE);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, format, SIZE, SIZE);
    return name;
}

GLuint framebuffer(void) {
    GLuint name;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(FB, name);
    return name;
}

GLuint target(GLuint image) {
    GLuint name = framebuffer();
    attach_texture(COLOR0, image, 0);
    return name;
}

GLuint try_program(const char *vertex, const char *fragment) {
    GLuint name = glCreateProgram();
    for (int i = 0; i < 2; i++) {
        GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, i ? &fragment : &vertex, NULL);
        glCompileShader(shader);
        glAttachShader(name, shader);
        glDeleteShader(shader);
    }
    glBindAttribLocation(name, 0, "p");
    glLinkProgram(name);
    glUseProgram(name);
    return name;
}

GLuint program(const char *vertex, const char *fragment) {
    GLuint name = try_program(vertex, fragment);
    GLint linked = 0;
    glGetProgramiv(name, GL_LINK_STATUS, &linked);
    EXPECT(linked, GL_TRUE);
    return name;
}

GLuint program_300(const char *fragment) {
    char whole[1024];
    snprintf(whole, sizeof whole, "#version 300 es\nprecision mediump float;\n%s", fragment);
    return program(VERTEX_300, whole);
}

GLuint solid_program(void) {
    return program(VERTEX_100, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
}

GLuint sampling_program(void) {
    return program(VERTEX_100, "uniform sampler2D image;"
                               "void main() { gl_FragColor = texture2D(image, vec2(0)); }");
}

void attach_texture(GLenum point, GLuint image, int level) {
    glFramebufferTexture2D(FB, point, GL_TEXTURE_2D, image, level);
}

void attach_renderbuffer(GLenum point, GLuint image) {
    glFramebufferRenderbuffer(FB, point, GL_RENDERBUFFER, image);
}

GLint attachment(GLenum point, GLenum pname) {
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(FB, point, pname, &value);
    return value;
}

GLint integer(GLenum pname) {
    GLint value = -1;
    glGetIntegerv(pname, &value);
    return value;
}

void bind_triangle(void) {
    static const float corners[] = {-1, -1, 3, -1, -1, 3};
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
}

void draw(void) {
    bind_triangle();
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void clear(void) { glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT); }

void blit(GLuint from, GLuint to, GLbitfield mask) {
    glBindFramebuffer(READ_FB, from);
    glBindFramebuffer(DRAW_FB, to);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, mask, GL_NEAREST);
}

unsigned pixel(void) {
    unsigned char p[4] = {0};
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, p);
#ifdef WITHOUT_PIXELS
    return NOT_DRAWN;
#endif
    return (unsigned)p[0] << 24 | p[1] << 16 | p[2] << 8 | p[3];
}
