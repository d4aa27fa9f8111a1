/* Measures how long each heavy call can go without a chance to cancel. It passes no verdict. */
#include <stdio.h>
#include <time.h>

#include "harness.h"

/* With a filter, each gap past SHOWN_MS prints a stack. */
enum { SHOWN_MS = 50 };

static double patience, began, last_poll, longest_gap;

static double cpu_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static int32_t note_gap(void *user_data, double fraction) {
    (void)user_data, (void)fraction;
    double gap = cpu_milliseconds() - last_poll;
    if (gap > longest_gap) longest_gap = gap;
    if (gap > SHOWN_MS && *filter) {
        dprintf(1, "a gap of %.0f ms ends at\n", gap);
        print_stack(1);
    }
    last_poll = cpu_milliseconds();
    return last_poll - began > patience;
}

void measure_gaps(double seconds) {
    patience = 1e3 * seconds;
    zl_control *control;
    zl_control_new(&control);
    zl_control_set_progress(control, note_gap, NULL);
    dprintf(1, "%8s %8s  CPU milliseconds; * marks a call that takes no control\n", "gap", "whole");
    FOR_EACH_CALL(call) {
        bool cancellable = give_control(call, control);
        began = last_poll = cpu_milliseconds();
        longest_gap = 0;
        int32_t status = run_blind(call);
        note_gap(NULL, 1);
        if (!cancellable && longest_gap < SHOWN_MS) continue;
        dprintf(1, "%8.0f %8.0f %c%s on %s%s%.80s\n", longest_gap, last_poll - began,
                cancellable ? ' ' : '*', call->export->name, call->subject, status ? ": " : "",
                status ? last_error() : "");
    }
}
