/* A host that forks, or exits, while other threads of it are in a call. */
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#include "exports.h"
#include "harness.h"

enum { ORDER = 40, BUSY_THREADS = 2, ROUNDS = 12 };

static const Call *factoring;
static _Atomic int calls_made;

static void factor(void) {
    EXPECT(run_blind(factoring) == ZL_OK, "%s", last_error());
    calls_made++;
}

static void *factor_for_ever(void *unused) {
    for (;;) factor();
    return unused;
}

static void start_busy_threads(void) {
    for (int t = 0; t < BUSY_THREADS; t++) {
        pthread_t thread;
        if (pthread_create(&thread, NULL, factor_for_ever, NULL)) abort();
    }
}

static void wait_for_calls(int count) {
    for (const int wanted = calls_made + count; calls_made < wanted;) usleep(200);
}

/* The first fork races the library's first use. */
static void fork_while_busy(void) {
    start_busy_threads();
    for (int round = 0; round < ROUNDS; round++) {
        ISOLATED {
            trying("a call in the child of fork %d", round);
            factor();
        }
        wait_for_calls(1);
    }
}

/* A FILE is flushed after every destructor has run, the library's included. */
static ssize_t after_destructors(void *cookie, const char *bytes, size_t size) {
    (void)cookie, (void)bytes;
    wait_for_calls(2 * BUSY_THREADS);
    factor();
    return (ssize_t)size;
}

static void exit_while_busy(void) {
    fputc(0, fopencookie(NULL, "w", (cookie_io_functions_t){.write = after_destructors}));
    start_busy_threads();
    wait_for_calls(BUSY_THREADS);
    exit(EXIT_SUCCESS);
}

static int allocations_left;

/* As a signal handler would, but at a place that the test can choose: each allocation in turn. */
static bool exit_at_allocation(size_t total) {
    static __thread bool is_exiting;
    (void)total;
    if (is_exiting || --allocations_left > 0) return true;
    is_exiting = true;
    exit(EXIT_SUCCESS);
}

void test_process(void) {
    factoring = add_kernel_from_matrix(noise(ORDER * ORDER), ORDER, ORDER, ZL_LAYOUT_ROW_MAJOR, 0,
                                       ZL_BASIS_ORTHONORMAL, 0);
    ISOLATED fork_while_busy();
    for (int round = 0; round < ROUNDS; round++) {
        ISOLATED {
            trying("exit while threads are in a call");
            exit_while_busy();
        }
    }
    for (int place = 1; place <= 2 * ROUNDS; place++) {
        ISOLATED {
            trying("exit from inside a call, at its allocation %d", place);
            factor();
            allocations_left = place;
            may_allocate = exit_at_allocation;
            factor();
        }
    }
}

CATALOGUE(backend) { add_backend(); }
