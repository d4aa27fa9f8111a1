#define _POSIX_C_SOURCE 200809L

#include "check.h"

#include <stdio.h>

#ifdef _WIN32
#include <process.h>
#define SCRATCH_VARIABLE "TEMP"
#else
#include <unistd.h>
#define SCRATCH_VARIABLE "TMPDIR"
#endif

enum { MAX_TESTS = 512 };

static struct {
    const char *name;
    void (*run)(void);
} tests[MAX_TESTS];
static int test_count, failed_checks;

void check_register(const char *name, void (*test)(void)) {
    if (test_count == MAX_TESTS) abort();
    tests[test_count].name = name;
    tests[test_count++].run = test;
}

int check_true(int holds, const char *what, const char *file, int line) {
    if (!holds) {
        failed_checks++;
        printf("%s:%d: failed: %s\n", file, line, what);
    }
    return holds;
}

int check_near(double got, double expected, double tolerance, const char *what, const char *file,
               int line) {
    if (check_true(fabs(got - expected) <= tolerance, what, file, line)) return 1;
    printf("  got %.17g, expected %.17g within %g\n", got, expected, tolerance);
    return 0;
}

int check_status(int32_t got, int32_t expected, const char *words, const char *what,
                 const char *file, int line) {
    char message[1024] = "";
    if (got != ZL_OK) zl_last_error(message, sizeof message, NULL);
    if (check_true(got == expected && (!words || strstr(message, words)), what, file, line))
        return 1;
    printf("  got status %d \"%s\", expected %d \"%s\"\n", (int)got, message, (int)expected,
           words ? words : "");
    return 0;
}

const char *check_scratch_path(const char *name) {
    static char path[1024];
    const char *folder = getenv(SCRATCH_VARIABLE);
    snprintf(path, sizeof path, "%s/zerolocus-%ld-%s", folder ? folder : "/tmp", (long)getpid(),
             name);
    return path;
}

int check_run(const char *filter) {
    int passed = 0, failed = 0;
    for (int k = 0; k < test_count; k++) {
        if (!strstr(tests[k].name, filter)) continue;
        failed_checks = 0;
        tests[k].run();
        if (failed_checks) printf("FAILED %s\n", tests[k].name);
        failed += failed_checks > 0;
        passed += failed_checks == 0;
    }
    printf("c: %d passed, %d failed\n", passed, failed);
    fflush(stdout);
    /* A link that dropped every test must not count as a pass. */
    return passed + failed == 0 ? 1 : failed;
}
