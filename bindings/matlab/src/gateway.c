/* The entry point: finds the command, runs it, cleans up, and only then raises any error. */
#include "gateway.h"

#include <string.h>

#include "unwinding.h"

static void version(Call *call) {
    const char *release = zl_version();
    Result *text = put(call, NULL, TEXT, strlen(release) + 1, 1);
    memcpy(text->data, release, text->capacity);
#if defined(MX_HAS_INTERLEAVED_COMPLEX) && MX_HAS_INTERLEAVED_COMPLEX
    *put_flag(call, NULL) = true;
#else
    *put_flag(call, NULL) = false;
#endif
}

static void backend(Call *call) {
    check(call, zl_backend(put_choices(call, NULL, backend_choices, 1)->data));
}

static const Command gateway_commands[] = {
    {"version", version, "", ""}, {"backend", backend, "", ""}, {0}};

static const Command *const tables[] = {
    query_commands,          registry_commands,    implicit_commands, shape_commands,
    drawing_commands,        file_commands,        fit_commands,      hit_commands,
    kernel_commands,         implicitize_commands, outline_commands,  parametric_commands,
    representation_commands, symbolic_commands,    sections_commands, solid_commands,
    primitive_commands,      gateway_commands};

static const Command *find_command(Call *call, const char *name) {
    for (size_t k = 0; k < sizeof tables / sizeof *tables; k++) {
        for (const Command *command = tables[k]; command->name; command++) {
            if (!strcmp(command->name, name)) return command;
        }
    }
    REFUSE(call, "the gateway has no command '%s'; build the package again", name);
}

static void run(Call *call, size_t count, const mxArray *const *inputs) {
    if (setjmp(call->escape)) return;
    if (!count) REFUSE(call, "the gateway needs a command");
    const Command *command = find_command(call, text_of(call, inputs[0], "the command"));
    bind_arguments(call, command, count - 1, inputs + 1);
    command->run(call);
    if (call->outputs_wanted > output_count(call)) REFUSE(call, "too many outputs");
}

void mexFunction(int output_count, mxArray *outputs[], int input_count, const mxArray *inputs[]) {
    /* Objects hold ids, so the registry has to outlive `clear all` and `clear mex`. */
    static bool locked = false;
    if (!locked) mexLock();
    locked = true;

    Call call = {.outputs_wanted = (size_t)output_count};
    run(&call, (size_t)input_count, inputs);
    release_handles(&call);
    if (!call.failed) deliver_results(&call, outputs);
    free_scratch(&call);
    if (!call.failed) return;

    resume_unwinding();
    mexErrMsgIdAndTxt(call.identifier, "%s", call.message);
}
