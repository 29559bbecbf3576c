/* Runs many of the rule cases, each in a process of its own: batch FOLDER < LINES, or batch --list
 *
 * A line is "NAME" or "NAME faulty". For each it prints "PID STATUS", and leaves what the case said
 * in FOLDER/PID.txt. Most of an emulated run goes on translating the driver's code, so that is done
 * once here, and the children inherit it. */
#undef main
#include "harness.h"

#include <sys/wait.h>
#include <unistd.h>

int run_one_case(int count, char **arguments);

/* It ends with no display, since the driver's threads would not live on in a child. */
static void warm_up(void) {
    new_context(ES2, EGL_NO_CONTEXT);
    GLuint image = filled_texture();
    target(blank_texture(SIZE, SIZE));
    attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE));
    glBindTexture(GL_TEXTURE_2D, image);
    clear();
    sampling_program();
    draw();
    solid_program();
    draw();
    pixel();
    framebuffer();
    clear();
    finish_work();
    release_context();
    EXPECT(eglTerminate(display), EGL_TRUE);
    display = EGL_NO_DISPLAY;
}

int main(int count, char **arguments) {
    if (!strcmp(arguments[1], "--list")) return run_one_case(count, arguments);
    char line[256], log[4096];
    setvbuf(stdin, NULL, _IONBF, 0);
    warm_up();
    while (fgets(line, sizeof line, stdin)) {
        fflush(stdout);
        pid_t child = fork();
        if (!child) {
            snprintf(log, sizeof log, "%s/%d.txt", arguments[1], getpid());
            EXPECT(freopen(log, "w", stdout) && dup2(fileno(stdout), STDERR_FILENO) >= 0, true);
            char *words[] = {arguments[0], strtok(line, " \n"), NULL, NULL};
            words[2] = strtok(NULL, " \n");
            alarm(60);
            exit(run_one_case(words[2] ? 3 : 2, words));
        }
        int status;
        EXPECT(waitpid(child, &status, 0), child);
        printf("%d %d\n", child, status);
    }
    return 0;
}
