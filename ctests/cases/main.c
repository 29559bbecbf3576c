/* Usage: cases --list | cases NAME [faulty] */
#include "cases.h"

static struct test_case cases[512];
static size_t case_count;

void add_case(struct test_case c) {
    EXPECT(case_count < sizeof cases / sizeof *cases, true);
    cases[case_count++] = c;
}

int main(int argc, char **argv) {
    EXPECT(argc >= 2, true);
    bool lists = !strcmp(argv[1], "--list"), faulty = argc > 2;
    for (const struct test_case *c = cases; c < cases + case_count; c++) {
        if (lists) {
            printf("%s %s %d %s %s\n", c->name, c->profile, c->drivers, c->finding, c->call);
        } else if (!strcmp(argv[1], c->name)) {
            new_context(c->api, EGL_NO_CONTEXT);
            c->run(faulty);
            if (!faulty && strcmp(c->finding, "any")) EXPECT(glGetError(), GL_NO_ERROR);
            finish_work();
            return 0;
        }
    }
    return !lists;
}
