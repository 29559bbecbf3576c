/* The cost of a bind and a draw while one thread, then two, work on contexts of their own. */
#include "timing.h"
#include <pthread.h>

static pthread_barrier_t ready;

static void *work(void *name) {
    new_context(ES2, EGL_NO_CONTEXT);
    BOTH(glBindTexture);
    BOTH(glDrawArrays);
    target(filled_texture());
    GLuint sources[2] = {filled_texture(), filled_texture()};
    sampling_program();
    draw();
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT_AND_BACK);
    pthread_barrier_wait(&ready);
    MEASURE(name, 1000, CALL(glBindTexture)(GL_TEXTURE_2D, sources[i & 1]), CALL(glDrawArrays)(GL_TRIANGLES, 0, 3));
    release_context();
    return NULL;
}

int main(void) {
    open_display();
    for (int count = 1; count <= 2; count++) {
        pthread_t threads[2];
        pthread_barrier_init(&ready, NULL, count);
        for (int i = 0; i < count; i++) pthread_create(&threads[i], NULL, work, count == 1 ? "one thread" : "each of two threads");
        for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
        pthread_barrier_destroy(&ready);
    }
    return 0;
}
