/* Threads that share handles, threads within a call, and cancellation. */
#include <pthread.h>
#include <string.h>

#include "harness.h"

enum { THREADS = 16, THREADS_IF_SLOW = 2, MAX_CALLS = 2048, THREADS_IN_A_CALL = 4 };

static Call *calls[MAX_CALLS];
static size_t call_count;
static pthread_barrier_t barrier;
static uint64_t digests[THREADS][MAX_CALLS];

static size_t threads_for(const Call *call) { return call->is_slow ? THREADS_IF_SLOW : THREADS; }

/* All threads make each call at the same moment, so that they also race to fill the caches. */
static void *make_calls(void *number) {
    size_t t = (size_t)number;
    for (size_t i = 0; i < call_count; i++) {
        if (pthread_barrier_wait(&barrier))
            trying("%s on %s", calls[i]->export->name, calls[i]->subject);
        if (t < threads_for(calls[i])) digests[t][i] = run(calls[i]).digest;
    }
    return NULL;
}

void test_threads(void) {
    pthread_t threads[THREADS];
    FOR_EACH_CALL(call) {
        bool shared = find_role(call->export, CHANGED_HANDLE) < 0 && !call->is_sequel;
        if (shared && EXPECT(call_count < MAX_CALLS, "raise MAX_CALLS")) calls[call_count++] = call;
    }
    pthread_barrier_init(&barrier, NULL, THREADS);
    for (size_t t = 0; t < THREADS; t++) {
        if (pthread_create(&threads[t], NULL, make_calls, (void *)t)) abort();
    }
    for (int t = 0; t < THREADS; t++) pthread_join(threads[t], NULL);

    zl_control *control;
    zl_control_new(&control);
    zl_control_set_threads(control, THREADS_IN_A_CALL);
    for (size_t i = 0; i < call_count; i++) {
        trying("%s on %s", calls[i]->export->name, calls[i]->subject);
        uint64_t alone = run(calls[i]).digest;
        int differing = 0;
        for (size_t t = 0; t < threads_for(calls[i]); t++) differing += digests[t][i] != alone;
        EXPECT(!differing, "%d threads got another answer", differing);
        if (!give_control(calls[i], control)) continue;
        EXPECT(run(calls[i]).digest == alone, "threads within the call changed the answer");
        give_control(calls[i], NULL);
    }
}

static size_t polls, cancelling_poll;
static pthread_t caller;

/* It asks only once, so a call that swallows the request goes on and is caught. */
static int32_t count_polls(void *user_data, double fraction) {
    (void)user_data;
    EXPECT(pthread_equal(pthread_self(), caller), "the callback ran on another thread");
    EXPECT(fraction == -1 || (fraction >= 0 && fraction <= 1), "the fraction is %g", fraction);
    return ++polls == cancelling_poll;
}

static Outcome run_until(const Call *call, size_t poll) {
    polls = 0, cancelling_poll = poll;
    return run(call);
}

static void cancel_throughout(const Call *call, size_t threads) {
    const size_t places = call->is_slow ? 2 : 12;
    trying("%s on %s", call->export->name, call->subject);
    Outcome whole = run_until(call, 0);
    /* Once its receiver has filled its caches, a call may poll less often. */
    if (threads == 1) run_until(call, 0);
    size_t total = polls, step = total / places + 1;
    for (size_t poll = total; poll > 0; poll = poll > step ? poll - step : poll > 1) {
        trying("%s on %s, %zu threads, cancelled at poll %zu of %zu", call->export->name,
               call->subject, threads, poll, total);
        size_t blocks = live_blocks();
        Outcome outcome = run_until(call, poll);
        /* With threads the number of polls varies, and a task may fail before another stops. */
        bool excused = threads > 1 && (polls < poll || whole.status != ZL_OK);
        EXPECT(outcome.status == ZL_ERROR_CANCELLED || excused, "status %d", outcome.status);
        /* glibc keeps a block for each stack that it has cached, so its count must settle first. */
        for (size_t repeat = 0; repeat < threads - 1 && live_blocks() > blocks; repeat++) {
            blocks = live_blocks();
            run_until(call, poll);
        }
        EXPECT(live_blocks() <= blocks || excused, "leaked");
    }
    if (!call->is_slow) EXPECT(run_until(call, 0).digest == whole.digest, "the answer changed");
}

void test_cancellation(void) {
    zl_control *control;
    zl_control_new(&control);
    zl_control_set_progress(control, count_polls, NULL);
    FOR_EACH_CALL(call) {
        if (call->is_sequel || !give_control(call, control)) continue;
        ISOLATED {
            caller = pthread_self();
            cancel_throughout(call, 1);
            zl_control_set_threads(control, THREADS_IN_A_CALL);
            give_control(call, control);
            cancel_throughout(call, THREADS_IN_A_CALL);
        }
    }
}
