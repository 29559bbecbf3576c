/* What a program may do to its process without the library getting in the way. */
#include "cases.h"

#include <dlfcn.h>
#include <errno.h>
#include <glesguard.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static char **arguments;

#define TEN_TIMES(call) (call, call, call, call, call, call, call, call, call, call)

static void expect_success(pid_t child) {
    int status;
    EXPECT(waitpid(child, &status, 0), child);
    EXPECT(status, 0);
}

static void become(const char *name) {
    execl("/proc/self/exe", arguments[0], name, NULL);
    exit(1);
}

static void no_gl(void) {
    EXPECT(dlsym(RTLD_DEFAULT, "glob") != NULL, true);
    EXPECT(dlsym(RTLD_NEXT, "puts") != NULL, true);
    EXPECT(dlsym(RTLD_DEFAULT, "glNoSuchFunction"), NULL);
    EXPECT(dlerror() != NULL, true);
}

static void probe_for_glx(void) {
    void *handles[] = {RTLD_DEFAULT, dlopen(NULL, RTLD_LAZY), dlopen("libGLESv2.so.2", RTLD_LAZY)};
    for (int i = 0; i < 3; i++) {
        EXPECT(dlsym(handles[i], "glXGetProcAddressARB"), NULL);
        EXPECT(dlerror() != NULL, true);
        EXPECT(dlsym(handles[i], "eglCreateImageKHR"), NULL);
        EXPECT(dlerror() != NULL, true);
    }
}

/* ANGLE's libGLESv2 exports its extensions. */
static void exported_extensions(void) {
    void *library = dlopen("libGLESv2.so.2", RTLD_LAZY);
    EXPECT(dlsym(library, "glGenVertexArraysOES") != NULL, true);
    PFNGLDISCARDFRAMEBUFFEREXTPROC discard = dlsym(library, "glDiscardFramebufferEXT");
    EXPECT(dlerror(), NULL);
    new_context(ES2, NULL);
    RAISES(discard(JUNK, 0, NULL), GL_INVALID_ENUM);
}

static void one_mistake(void) {
    new_context(ES3, NULL);
    MISTAKE();
}

static void api_by_handle(void) {
    void *library = dlopen("libGLESv2.so.2", RTLD_LAZY);
    __typeof__(&glesguard_finding_count) count = dlsym(library, "glesguard_finding_count");
    one_mistake();
    EXPECT(count && count(GLESGUARD_FAILING) == 1, true);
}

/* Each is a call site of its own. */
static void hundred_mistakes(void) {
    new_context(ES3, NULL);
    TEN_TIMES(TEN_TIMES(glBindFramebuffer(JUNK, 0)));
}

static void no_mistake(void) {
    new_context(ES3, NULL);
    glBindFramebuffer(FB, 0);
}

static void errno_and_dlerror(void) {
    new_context(ES3, NULL);
    EXPECT(dlerror(), NULL);
    /* The driver's first error message may change both. */
    RAISES(glLineWidth(-1), GL_INVALID_VALUE);
    EXPECT(dlopen("/no/such/library.so", RTLD_LAZY), NULL);
    errno = EDOM;
    MISTAKE();
    glDepthMask(GL_TRUE);
    EXPECT(eglGetProcAddress("glBindFramebuffer") != NULL, true);
    EXPECT(eglGetCurrentContext() != NULL, true);
    EXPECT(errno, EDOM);
    const char *error = dlerror();
    EXPECT(error && strstr(error, "/no/such/library.so"), true);
    EXPECT(dlsym(dlopen("libEGL.so.1", RTLD_LAZY | RTLD_NOLOAD), "eglMakeCurrent") != NULL, true);
    EXPECT(dlerror(), NULL);
}

static void pointer_variables(void) {
    void *library = dlopen(arguments[2], RTLD_NOW | RTLD_GLOBAL);
    EXPECT(library != NULL, true);
    new_context(ES2, NULL);
    ((void (*)(void))dlsym(library, "discard_with_junk_target"))();
    EXPECT(glGetError(), GL_INVALID_ENUM);
}

static void idle_child(void) {
    one_mistake();
    pid_t child = fork();
    if (!child) exit(0);
    expect_success(child);
    MISTAKE();
}

static void child_with_inherited_context(void) {
    one_mistake();
    pid_t child = fork();
    if (!child) glBindFramebuffer(JUNK, 0), exit(0);
    expect_success(child);
}

static void exec_after_mistake(void) {
    one_mistake();
    become("no_mistake");
}

static void four_children(void) {
    one_mistake();
    pid_t children[4];
    for (int i = 0; i < 4; i++)
        if (!(children[i] = fork())) become(i ? "hundred_mistakes" : "no_mistake");
    for (int i = 0; i < 4; i++) expect_success(children[i]);
}

static void *keep_raising(void *is_busy) {
    EGLContext context = new_context(ES3, NULL);
    while (eglMakeCurrent(display, NULL, NULL, context)) {
        glBindFramebuffer(JUNK, 0);
        release_context();
        sem_post(is_busy);
    }
    return NULL;
}

/* A child must not find a lock held by a thread that it does not have. */
static void fork_beside_a_busy_thread(void) {
    no_mistake();
    pthread_t thread;
    sem_t is_busy;
    sem_init(&is_busy, 0, 0);
    EXPECT(pthread_create(&thread, NULL, keep_raising, &is_busy), 0);
    sem_wait(&is_busy);
    for (int i = 0; i < 20; i++) {
        pid_t child = fork();
        if (!child) glBindRenderbuffer(JUNK, 0), _exit(0);
        expect_success(child);
    }
    _exit(0);
}

static void junk_bind(void) { glBindFramebuffer(JUNK, 0); }

static void at_exit(void) {
    new_context(ES3, NULL);
    atexit(junk_bind);
}

static void as_thread_ends(void *) {
    junk_bind();
    release_context();
}

static void *end_with_destructor(void *) {
    pthread_key_t key;
    new_context(ES3, NULL);
    pthread_key_create(&key, as_thread_ends);
    pthread_setspecific(key, &display);
    pthread_exit(NULL);
}

static void exiting_thread(void) { on_new_thread(end_with_destructor, NULL); }

static void *call_while_cancelled(void *) {
    new_context(ES3, NULL);
    pthread_cancel(pthread_self());
    junk_bind();
    pthread_testcancel();
    exit(1);
}

static void cancelled_thread(void) { on_new_thread(call_while_cancelled, NULL); }

static void killed(void) {
    hundred_mistakes();
    framebuffer();
    clear();
    raise(SIGKILL);
}

static void killed_after_frames(void) {
    new_context(ES3, NULL);
    for (int frame = 0; frame < 8; frame++) {
        glBindFramebuffer(FB, 0);
        eglSwapBuffers(display, eglGetCurrentSurface(EGL_DRAW));
    }
    raise(SIGKILL);
}

static void closes_stderr(void) {
    new_context(ES3, NULL);
    close(STDERR_FILENO);
    MISTAKE();
}

static void file_in_place_of_stderr(void) {
    int file = memfd_create("data", 0);
    EXPECT(file, STDERR_FILENO);
    one_mistake();
    EXPECT(lseek(file, 0, SEEK_END), 0);
}

static void starts_without_stderr(void) {
    close(STDERR_FILENO);
    become("file_in_place_of_stderr");
}

static void broken_pipe(void) {
    int ends[2];
    EXPECT(pipe(ends), 0);
    dup2(ends[1], STDERR_FILENO);
    close(ends[0]);
    signal(SIGPIPE, SIG_DFL);
    one_mistake();
    sigset_t blocked;
    sigprocmask(SIG_BLOCK, NULL, &blocked);
    EXPECT(sigismember(&blocked, SIGPIPE), false);
}

static void file_size_limit(void) {
    one_mistake();
    EXPECT(setrlimit(RLIMIT_FSIZE, &(struct rlimit){8192, 8192}), 0);
    TEN_TIMES(TEN_TIMES(glBindFramebuffer(JUNK, 0)));
}

static void changes_folder(void) {
    one_mistake();
    EXPECT(chdir("/"), 0);
    junk_bind();
}

int main(int, char **given) {
    const struct named_case cases[] = {
        CASE(no_gl),
        CASE(probe_for_glx),
        CASE(exported_extensions),
        CASE(one_mistake),
        CASE(api_by_handle),
        CASE(hundred_mistakes),
        CASE(no_mistake),
        CASE(errno_and_dlerror),
        CASE(pointer_variables),
        CASE(idle_child),
        CASE(child_with_inherited_context),
        CASE(exec_after_mistake),
        CASE(four_children),
        CASE(fork_beside_a_busy_thread),
        CASE(at_exit),
        CASE(exiting_thread),
        CASE(cancelled_thread),
        CASE(killed),
        CASE(killed_after_frames),
        CASE(closes_stderr),
        CASE(file_in_place_of_stderr),
        CASE(starts_without_stderr),
        CASE(broken_pipe),
        CASE(file_size_limit),
        CASE(changes_folder),
        {0},
    };
    arguments = given;
    return run_case(cases, arguments[1]);
}
