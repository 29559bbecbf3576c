/* load THREADS ROUNDS: threads with shared contexts create, attach, draw and delete. */
#include "harness.h"

#include <pthread.h>

#define MOST_THREADS 8
#define ROUNDS_A_CONTEXT 50

static EGLContext root;
static GLuint white;
static int rounds;
static pthread_barrier_t start;

static void one_round(int number) {
    GLuint color = blank_texture(SIZE, SIZE), depth = renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE);
    GLuint first = target(color);
    attach_renderbuffer(DEPTH, depth);
    EXPECT(glCheckFramebufferStatus(FB), GL_FRAMEBUFFER_COMPLETE);
    clear();
    glBindTexture(GL_TEXTURE_2D, white);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT(pixel(), WHITE);
    /* In either order, a name is free for other threads the moment that it is deleted. */
    if (number % 2) glDeleteFramebuffers(1, &first);
    glDeleteTextures(1, &color);
    glDeleteRenderbuffers(1, &depth);
    if (number % 2 == 0) glDeleteFramebuffers(1, &first);
    EXPECT(glGetError(), GL_NO_ERROR);
}

static void *work(void *) {
    pthread_barrier_wait(&start);
    for (int done = 0; done < rounds;) {
        EGLContext context = new_context(ES3, root);
        EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
        GLuint sampling = sampling_program();
        bind_triangle();
        do one_round(done);
        while (++done < rounds && done % ROUNDS_A_CONTEXT);
        glDeleteProgram(sampling);
        release_context();
        EXPECT(eglDestroySurface(display, surface) && eglDestroyContext(display, context), true);
    }
    eglReleaseThread();
    return NULL;
}

int main(int count, char **arguments) {
    EXPECT(count, 3);
    int threads = atoi(arguments[1]);
    rounds = atoi(arguments[2]);
    EXPECT(threads <= MOST_THREADS, true);
    root = new_context(ES3, NULL);
    white = filled_texture();
    glFinish();
    pthread_t workers[MOST_THREADS];
    pthread_barrier_init(&start, NULL, threads);
    for (int i = 0; i < threads; i++) EXPECT(pthread_create(&workers[i], NULL, work, NULL), 0);
    for (int i = 0; i < threads; i++) EXPECT(pthread_join(workers[i], NULL), 0);
    release_context();
    EXPECT(eglTerminate(display), EGL_TRUE);
}
