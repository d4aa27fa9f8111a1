/* faults [TEST [FILTER]]: runs one test or all, on the calls whose export or subject has FILTER. */
#include <stdio.h>
#include <string.h>

#include "harness.h"

/* A NaN that is compared before the environment is switched then ends the process. */
static void test_arguments_under_traps(void) {
    invoke_export = invoke_in_hostile_environment;
    test_arguments();
}

static const struct {
    const char *name;
    void (*run)(void);
    bool uses_catalogue;
} tests[] = {
    {"arguments", test_arguments_under_traps, true},
    {"floating", test_floating, true},
    {"process", test_process, false},
    {"threads", test_threads, true},
    {"cancellation", test_cancellation, true},
    {"extremes", test_extremes, false},
    {"files", test_files, true},
    {"limits", test_limits, false},
    {"memory", test_memory, false},
};

int main(int argc, char **argv) {
    start();
    if (argc > 2) filter = argv[2];
    if (argc > 1 && !strcmp(argv[1], "gaps-large")) {
        add_heavy_calls(5);
        measure_gaps(20);
        return finish();
    }
    if (argc > 1 && !strcmp(argv[1], "gaps-at-limits")) {
        add_calls_at_limits();
        measure_gaps(4);
        return finish();
    }
    size_t tests_run = 0;
    for (size_t i = 0; i < COUNT(tests); i++) {
        if (argc > 1 && strcmp(argv[1], tests[i].name)) continue;
        dprintf(1, "faults: %s\n", tests[i].name);
        tests_run++;
        ISOLATED {
            trying("setting up");
            if (tests[i].uses_catalogue) run_parts(CATALOGUE_PART);
            tests[i].run();
        }
    }
    EXPECT(tests_run, "there is no test called %s", argv[1]);
    return finish();
}
