/* Below the limits, running out of memory is a status. */
#include <string.h>

#include "exports.h"
#include "harness.h"

/* What a call may take in small blocks without asking, as docs/limits.md states. */
#define UNCHECKED (16 * MB)

static size_t next_peak, cap;

/* Whatever the cap, the first block to be refused is one that sets a new peak. So at each such
 * block a child goes on with a cap just too low for it, and one run tries every cap. */
static bool branch_at_peaks(size_t total) {
    if (cap) return total <= cap;
    if (total < next_peak) return true;
    next_peak = total + total / 8;
    if (enter_child()) cap = total - 1;
    return !cap;
}

static void try_every_cap(const Call *call) {
    trying("%s on %s, under every cap", call->export->name, call->subject);
    next_peak = live_bytes() + UNCHECKED;
    may_allocate = branch_at_peaks;
    int32_t status = run_blind(call);
    may_allocate = NULL;
    EXPECT((status == ZL_ERROR_OUT_OF_MEMORY) == (cap > 0), "status %d", status);
}

/* OpenBLAS's buffers, and the stacks and heaps of threads, are mapped without the allocator. */
static void try_address_space_caps(void) {
    enum { POINTS = 40000 };
    zl_control *control;
    zl_control_new(&control);
    zl_control_set_threads(control, 64);
    const double *points = blob(POINTS, 3);
    zl_implicit *sphere = keep(add_implicit_from_coefficients(
        INDICES(2, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0), DOUBLES(1, 1, 1, -1), 4, 3, NULL, NULL));
    Call *calls[] = {add_fit(points, points, POINTS, 3, fit_options(ZL_SHAPE_STAR, 4)),
                     add_implicit_mesh(sphere, NULL, 1e-3),
                     add_implicit_intersect_rays(sphere, points, points, 2000, -2, 2, 0)};
    for (size_t i = 0; i < COUNT(calls); i++) {
        give_control(calls[i], control);
        for (size_t more = UNCHECKED; more <= 1024 * MB; more += more / 3) {
            trying("%s on 64 threads with %zu MB to spare", calls[i]->export->name, more / MB);
            ISOLATED {
                cap_address_space(more);
                int32_t status = run_blind(calls[i]);
                EXPECT(status == ZL_OK || status == ZL_ERROR_OUT_OF_MEMORY, "%s", last_error());
            }
        }
    }
}

void test_memory(void) {
    ISOLATED try_address_space_caps();
    add_heavy_calls(1);
    FOR_EACH_CALL(call) ISOLATED try_every_cap(call);
}
