/* Reads, in one GLX context, an image that a sharing context has made and never written. */
#include "scenario.h"

#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>

int main(void) {
    /* A probe before any context must not settle on the wrong window system. */
    REQUIRE(glGetString(GL_VERSION) == NULL);
    Display *x = XOpenDisplay(NULL);
    REQUIRE(x);
    int count;
    const int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, None};
    GLXFBConfig config = *glXChooseFBConfig(x, DefaultScreen(x), wanted, &count);
    const int size[] = {GLX_PBUFFER_WIDTH, 4, GLX_PBUFFER_HEIGHT, 4, None};
    GLXPbuffer surface = glXCreatePbuffer(x, config, size);
    GLXContext first = glXCreateNewContext(x, config, GLX_RGBA_TYPE, NULL, True);
    PFNGLXCREATECONTEXTATTRIBSARBPROC create =
        (PFNGLXCREATECONTEXTATTRIBSARBPROC)glXGetProcAddress((const GLubyte *)"glXCreateContextAttribsARB");
    GLXContext second = create(x, config, first, True, (const int[]){None});

    GLuint texture, framebuffer;
    REQUIRE(glXMakeCurrent(x, surface, first));
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glFinish();
    REQUIRE(glXMakeContextCurrent(x, surface, surface, second));
    glXDestroyContext(x, first);
    glGenFramebuffersEXT(1, &framebuffer);
    glBindFramebufferEXT(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2DEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glXDestroyContext(x, second);
    unsigned pixel;
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    REQUIRE(glGetError() == GL_NO_ERROR && glXMakeCurrent(x, None, NULL));
}
