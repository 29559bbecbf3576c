/* What works on the bare driver and must work with the library in the process: forks beside
 * sharing threads, small stacks and floating-point traps. */
#include "cases.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <semaphore.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static sem_t is_busy;

static void *change_shared_state(void *share) {
    new_context(ES2, share);
    texture(GL_TEXTURE_2D);
    sem_post(&is_busy);
    for (unsigned i = 0;; i++)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, i & 1 ? GL_LINEAR : GL_NEAREST);
    return NULL;
}

static void call_gl(void) { glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR); }

static void fork_beside_a_sharing_thread(void) {
    pthread_t thread;
    pthread_atfork(call_gl, call_gl, call_gl);
    EGLContext context = new_context(ES2, NULL);
    texture(GL_TEXTURE_2D);
    sem_init(&is_busy, 0, 0);
    EXPECT(pthread_create(&thread, NULL, change_shared_state, context), 0);
    sem_wait(&is_busy);
    for (int i = 0, status; i < 40; i++) {
        if (!fork()) alarm(30), call_gl(), glBindRenderbuffer(JUNK, 0), _exit(0);
        EXPECT(wait(&status) > 0 && status == 0, true);
    }
    _exit(0);
}

/* The library starts its work for the process here too: no context has been current yet. */
static void *load_and_fail(void *context) {
    EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), EGL_TRUE);
    target(blank_texture(SIZE, SIZE));
    glLineWidth(-1);
    glGetError();
    MISTAKE();
    eglReleaseThread();
    return NULL;
}

/* Prints how many bytes of the stack were used. Below it lies a page that cannot be touched. */
static void small_stack(void) {
    const size_t size = getenv("STACK") ? atol(getenv("STACK")) : 40 << 10, page = getpagesize();
    char *stack = (char *)mmap(NULL, page + size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + page;
    EXPECT(mprotect(stack, size, PROT_READ | PROT_WRITE), 0);
    memset(stack, 'u', size);
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    EXPECT(pthread_attr_setstack(&attributes, stack, size), 0);
    EXPECT(pthread_create(&thread, &attributes, load_and_fail, try_context(ES3, NULL, NULL)), 0);
    EXPECT(pthread_join(thread, NULL), 0);
    size_t unused = 0;
    while (stack[unused] == 'u') unused++;
    printf("%zu\n", size - unused);
}

static void traps(void) {
    GLuint sampler;
    new_context(ES3, NULL);
    texture(GL_TEXTURE_2D);
    glGenSamplers(1, &sampler);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    const GLfloat values[] = {FLT_MAX, -FLT_MAX, INFINITY};
    for (int i = 0; i < 3; i++) {
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, values[i]);
        glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, &values[i]);
        glSamplerParameterf(sampler, GL_TEXTURE_MAX_LOD, values[i]);
    }
    MISTAKE();
}

int main(int, char **arguments) {
    const struct named_case cases[] = {CASE(fork_beside_a_sharing_thread), CASE(small_stack), CASE(traps), {0}};
    return run_case(cases, arguments[1]);
}
