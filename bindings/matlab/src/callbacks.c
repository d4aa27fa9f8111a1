/* Runs MATLAB functions from inside the library. Nothing here may jump: a failure is noted in the
 * call, the library is asked to cancel, and the entry point raises the error. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "gateway.h"
#include "unwinding.h"

typedef struct {
    Call *call;
    /* A function of the package that runs `function`, and returns any error instead of raising it.
     */
    const char *runner;
    const mxArray *function;
    const double *inputs;
    size_t input_count;
    double *outputs;
    size_t output_count;
} Callback;

static void note_failure(Call *call, const char *identifier, const char *message) {
    call->failed = true;
    snprintf(call->identifier, sizeof call->identifier, "%s", identifier);
    snprintf(call->message, sizeof call->message, "%s", message);
}

static void note_error(Call *call, const mxArray *identifier, const mxArray *message) {
    char *name = mxArrayToString(identifier), *text = mxArrayToString(message);
    note_failure(call, name && *name ? name : "zerolocus:callback",
                 text && *text ? text : "a callback failed");
    mxFree(name);
    mxFree(text);
}

static bool holds_doubles(const mxArray *array, size_t count) {
    return mxIsDouble(array) && !mxIsComplex(array) && !mxIsSparse(array) &&
           mxGetNumberOfElements(array) == count;
}

static void call_host(void *data) {
    const Callback *callback = data;
    mxArray *inputs[] = {(mxArray *)callback->function,
                         mxCreateDoubleMatrix(1, (mwSize)callback->input_count, mxREAL),
                         mxCreateDoubleScalar((double)callback->output_count)};
    memcpy(mxGetData(inputs[1]), callback->inputs, callback->input_count * sizeof(double));

    mxArray *outputs[3] = {NULL};
    mxArray *trapped = mexCallMATLABWithTrap(3, outputs, 3, inputs, callback->runner);
    if (trapped) {
        note_failure(callback->call, "zerolocus:callback", "a callback could not be run");
        mxDestroyArray(trapped);
    } else {
        if (holds_doubles(outputs[0], callback->output_count)) {
            memcpy(callback->outputs, mxGetData(outputs[0]),
                   callback->output_count * sizeof(double));
        } else {
            note_error(callback->call, outputs[1], outputs[2]);
        }
        for (int k = 0; k < 3; k++) mxDestroyArray(outputs[k]);
    }
    mxDestroyArray(inputs[1]);
    mxDestroyArray(inputs[2]);
}

static bool succeeds(Callback *callback) {
    Call *call = callback->call;
    if (!call->failed && !run_without_unwinding(call_host, callback)) {
        note_failure(call, "zerolocus:cancelled", "a callback was interrupted");
    }
    return !call->failed;
}

int32_t run_sampler(void *data, const double *parameters, double *point) {
    const Sampler *sampler = data;
    Callback callback = {sampler->call,     "zerolocus.internal.runSampler", sampler->function,
                         parameters,        sampler->parameter_count,        point,
                         sampler->dimension};
    return !succeeds(&callback);
}

static int32_t run_progress(void *data, double fraction) {
    Callback callback = *(const Callback *)data;
    if (interrupt_is_pending()) return 1;
    if (!callback.function) return 0;
    double done = fraction < 0 ? NAN : fraction, stop = 0;
    callback.inputs = &done;
    callback.outputs = &stop;
    return !succeeds(&callback) || stop != 0;
}

const zl_control *read_control(Call *call) {
    Callback *progress = scratch(call, 1, sizeof *progress);
    *progress = (Callback){.call = call,
                           .runner = "zerolocus.internal.runProgress",
                           .function = read_function(call, "Progress"),
                           .input_count = 1,
                           .output_count = 1};
    zl_control **control = &temporary(call, CONTROL)->control;
    check(call, zl_control_new(control));
    check(call, zl_control_set_threads(*control, read_count(call, "Threads", 1)));
    check(call, zl_control_set_progress(*control, run_progress, progress));
    return *control;
}
