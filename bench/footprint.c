/* Prints one figure, for comparing between a bare process and a guarded one.
 * Usage: footprint objects COUNT | cycles | context | spawn PRELOAD */
#define _GNU_SOURCE
#include "timing.h"
#include <malloc.h>
#include <spawn.h>
#include <sys/wait.h>

static double heap_megabytes(void) {
    struct mallinfo2 heap = mallinfo2();
    return (heap.uordblks + heap.hblkhd) / 1e6;
}

static GLuint index_buffer(void) {
    GLuint name;
    glGenBuffers(1, &name);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, name);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 6, (GLushort[]){0, 1, 2}, GL_STATIC_DRAW);
    return name;
}

static void cycle(int count) {
    for (int i = 0; i < count; i++) {
        GLuint image = blank_texture(1, 1), name = target(image), indices = index_buffer();
        glDeleteBuffers(1, &indices);
        glDeleteTextures(1, &image);
        glDeleteFramebuffers(1, &name);
    }
}

static double spawn_milliseconds(const char *preload) {
    double took[ROUNDS];
    setenv("LD_PRELOAD", preload, 1);
    for (int round = 0; round < ROUNDS; round++) {
        pid_t child;
        double start = now();
        EXPECT(posix_spawn(&child, "/bin/true", NULL, NULL, (char *[]){"true", NULL}, environ), 0);
        waitpid(child, NULL, 0);
        took[round] = (now() - start) / 1e6;
    }
    return median(took, ROUNDS);
}

int main(int argc, char **argv) {
    EXPECT(argc >= 2, true);
    if (!strcmp(argv[1], "spawn")) return printf("%.3f\n", spawn_milliseconds(argv[2])), 0;
    open_display();
    double start = now();
    new_context(ES2, EGL_NO_CONTEXT);
    glBindFramebuffer(FB, 0); /* the library sets a context up at its first call */
    double figure = (now() - start) / 1e6;
    if (!strcmp(argv[1], "objects")) {
        figure = -heap_megabytes();
        for (int i = 0; i < atoi(argv[2]); i++) {
            GLuint image = blank_texture(1, 1);
            if (i % 10 == 0) target(image), index_buffer();
        }
        figure += heap_megabytes();
    } else if (!strcmp(argv[1], "cycles")) {
        cycle(10000);
        figure = -heap_megabytes();
        cycle(1000000);
        figure += heap_megabytes();
    }
    printf("%.3f\n", figure);
    return 0;
}
