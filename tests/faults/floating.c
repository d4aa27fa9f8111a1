/* Every export in a host that rounds upward, flushes subnormals and traps even inexact results. */
#include "../../c_tests/floating.h"

#include <string.h>

#include "harness.h"

static Floating usual, hostile;
static zl_sample_callback sampler;

static int32_t check_progress(void *user_data, double fraction) {
    (void)user_data, (void)fraction;
    EXPECT(floating_is(hostile), "the progress callback did not see the host's environment");
    return 0;
}

/* The catalogue's samplers compute, so they get the usual environment back. */
static int32_t check_sampler(void *user_data, const double *parameters, double *point) {
    const bool is_hosts = floating_is(hostile);
    const Floating found = floating_now();
    set_floating_modes(usual.modes);
    EXPECT(is_hosts, "the sampling callback did not see the host's environment");
    const int32_t status = sampler(user_data, parameters, point);
    set_floating_modes(found.modes);
    return status;
}

int32_t invoke_in_hostile_environment(const Export *export, const Value *given) {
    Value values[MAX_PARAMETERS];
    memcpy(values, given, sizeof values);
    for (int i = 0; i < export->count; i++) {
        if (strcmp(export->parameters[i].type, "zl_sample_callback") || !given[i].pointer) continue;
        sampler = (zl_sample_callback)given[i].pointer;
        values[i].pointer = (void *)check_sampler;
    }
    usual = floating_now();
    hostile = make_floating_hostile(FE_UPWARD);
    const int32_t status = export->invoke(values);
    const bool was_kept = floating_is(hostile);
    set_floating_modes(usual.modes);
    EXPECT(was_kept, "%s changed the host's environment", export->name);
    return status;
}

static int32_t invoke_with_clear_flags(const Export *export, const Value *values) {
    set_floating_modes(floating_now().modes);
    const Floating before = floating_now();
    const int32_t status = export->invoke(values);
    EXPECT(floating_is(before) || find_role(export, CALLBACK) >= 0, "%s left a flag raised",
           export->name);
    return status;
}

void test_floating(void) {
    uint64_t *digest = shared_memory(sizeof *digest);
    zl_control *control;
    zl_control_new(&control);
    zl_control_set_threads(control, 2);
    zl_control_set_progress(control, check_progress, NULL);
    FOR_EACH_CALL(call) {
        if (call->is_sequel) continue;
        /* Each run has a process of its own, or the first would fill the caches of the second. */
        ISOLATED {
            trying("%s on %s", call->export->name, call->subject);
            invoke_export = invoke_with_clear_flags;
            *digest = run(call).digest;
        }
        ISOLATED {
            trying("%s on %s, in a hostile environment", call->export->name, call->subject);
            give_control(call, control);
            invoke_export = invoke_in_hostile_environment;
            EXPECT(run(call).digest == *digest, "the host's environment changed the answer");
        }
    }
}
