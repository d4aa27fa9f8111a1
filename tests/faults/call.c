/* Records calls, makes them, and checks the conventions that hold for every export. */
#include "call.h"

#include <math.h>
#include <string.h>

#include "harness.h"

enum { UNTOUCHED = 0xA5, DEFAULT_CAPACITY = 1 << 14 };

Call *catalogue;
const char *subject = "";
size_t buffer_capacity = DEFAULT_CAPACITY;

static Call blank_call(const Export *export, size_t capacity) {
    Call call = {.export = export, .subject = subject};
    for (int i = 0; i < export->count; i++) {
        if (export->parameters[i].role == CAPACITY) call.values[i].size = capacity;
    }
    return call;
}

Call *add_call(const Export *export) {
    Call **end = &catalogue;
    while (*end) end = &(*end)->next;
    *end = malloc(sizeof **end);
    **end = blank_call(export, buffer_capacity);
    return *end;
}

int find_role(const Export *export, Role role) {
    for (int i = 0; i < export->count; i++) {
        if (export->parameters[i].role == role) return i;
    }
    return -1;
}

bool give_control(Call *call, zl_control *control) {
    for (int i = 0; i < call->export->count; i++) {
        const Parameter *parameter = &call->export->parameters[i];
        if (parameter->role == CONTROL) {
            call->values[i].pointer = control;
            return find_role(call->export, CHANGED_HANDLE) < 0 || i > 1;
        }
        if (parameter->role != HANDLE) continue;
        for (const Export *const *setter = exports; *setter; setter++) {
            if (!strstr((*setter)->name, "_set_control")) continue;
            if (strcmp((*setter)->parameters[0].type, parameter->type)) continue;
            return (*setter)->invoke((Value[]){call->values[i], {.pointer = control}}) == ZL_OK;
        }
    }
    return false;
}

/* Whether the export needs only a handle of this type, and indices or choices that may be 0. */
static bool only_reads(const Export *export, const char *type) {
    const Parameter *parameters = export->parameters;
    bool reads = parameters[0].role == HANDLE && !strcmp(parameters[0].type, type);
    for (int i = 1; i < export->count; i++) {
        Role role = parameters[i].role;
        reads &= role == SIZE || role == CHOICE || role >= BUFFER;
    }
    return reads;
}

static void release(const char *type, void *handle) {
    for (const HandleType *known = handle_types; known->name; known++) {
        if (!strcmp(known->name, type)) known->release(handle);
    }
}

static bool is_output(const Parameter *parameter) {
    return parameter->role == NEW_HANDLE || parameter->element_size;
}

/* A capacity that no buffer has is passed with an ordinary buffer. One element follows the end. */
static size_t output_bytes(const Call *call, int i) {
    const Parameter *parameter = &call->export->parameters[i];
    if (parameter->role == NEW_HANDLE) return sizeof(void *);
    size_t capacity = parameter->role == BUFFER ? call->values[i + 1].size : 1;
    return ((capacity > INT32_MAX ? DEFAULT_CAPACITY : capacity) + 1) * parameter->element_size;
}

static Call with_outputs(const Call *call, bool marked) {
    Call ready = *call;
    for (int i = 0; i < call->export->count; i++) {
        if (!is_output(&call->export->parameters[i]) || call->omitted >> i & 1) continue;
        ready.values[i].pointer = uncounted_malloc(output_bytes(call, i));
        if (marked) memset(ready.values[i].pointer, UNTOUCHED, output_bytes(call, i));
    }
    return ready;
}

/* Frees the outputs, and the new handle unless `kept` takes it. */
static void free_outputs(const Call *ready, int32_t status, void **kept) {
    for (int i = 0; i < ready->export->count; i++) {
        const Parameter *parameter = &ready->export->parameters[i];
        void **output = ready->values[i].pointer;
        if (!is_output(parameter) || !output) continue;
        if (parameter->role == NEW_HANDLE && status == ZL_OK) {
            kept ? (void)(*kept = *output) : release(parameter->type, *output);
        }
        uncounted_free(output);
    }
}

static int32_t invoke_blind(const Call *call, void **kept) {
    Call ready = with_outputs(call, false);
    int32_t status = call->export->invoke(ready.values);
    free_outputs(&ready, status, kept);
    return status;
}

int32_t run_blind(const Call *call) { return invoke_blind(call, NULL); }

void *keep(const Call *call) {
    void *handle = NULL;
    if (invoke_blind(call, &handle) != ZL_OK) {
        report("%s on %s: %s", call->export->name, call->subject, last_error());
        _Exit(EXIT_FAILURE);
    }
    return handle;
}

void *keep_and_read(const Call *call) {
    void *handle = keep(call);
    const char *type = call->export->parameters[find_role(call->export, NEW_HANDLE)].type;
    for (const Export *const *export = exports; *export; export++) {
        if (only_reads(*export, type)) add_call(*export)->values[0].pointer = handle;
    }
    return handle;
}

/* FNV-1a. */
static void mix(uint64_t *digest, const void *data, size_t size) {
    const unsigned char *bytes = data;
    for (size_t i = 0; i < size; i++) *digest = (*digest ^ bytes[i]) * 0x100000001B3u;
}

uint64_t digest_of(const char *type, void *handle) {
    uint64_t digest = 0;
    for (const Export *const *export = exports; *export; export++) {
        if (!only_reads(*export, type)) continue;
        Call call = blank_call(*export, DEFAULT_CAPACITY);
        call.values[0].pointer = handle;
        Outcome outcome = run(&call);
        mix(&digest, &outcome.digest, sizeof outcome.digest);
    }
    return digest;
}

static size_t elements_written(const unsigned char *bytes, size_t size, size_t element_size) {
    enum { BLOCK = 256 };
    while (size > BLOCK && bytes[size - 1] == UNTOUCHED &&
           !memcmp(bytes + size - BLOCK, bytes + size - BLOCK + 1, BLOCK - 1)) {
        size -= BLOCK;
    }
    while (size && bytes[size - 1] == UNTOUCHED) size--;
    return (size + element_size - 1) / element_size;
}

static void check_numbers(const Export *export, const char *name, const double *numbers, size_t n) {
    for (size_t i = 0; i < n; i++) {
        if (isnan(numbers[i]) ? export->mentions_nan : export->mentions_infinity) continue;
        if (!EXPECT(isfinite(numbers[i]), "%s gave %g in %s", export->name, numbers[i], name))
            break;
    }
}

/* What is saved must load, which it does not if it holds a NaN. */
static void check_reloads(const Export *saving, void *bytes, size_t size) {
    for (const Export *const *export = exports; *export; export++) {
        const Parameter *parameters = (*export)->parameters;
        if (parameters[0].role != BYTES || strcmp(parameters[2].type, saving->parameters[0].type))
            continue;
        Call loading = {.export = *export, .values = {{bytes}, {.size = size}}};
        EXPECT(run_blind(&loading) == ZL_OK, "its file does not load: %s", last_error());
    }
}

static void inspect_output(const Call *ready, int i, Outcome *outcome) {
    const Export *export = ready->export;
    const Parameter *parameter = &export->parameters[i];
    void *output = ready->values[i].pointer;
    if (parameter->role == NEW_HANDLE) {
        void *handle = *(void **)output;
        if (!EXPECT((outcome->status == ZL_OK) == (handle != NULL), "the new handle is wrong"))
            abort();
        if (handle) outcome->digest ^= digest_of(parameter->type, handle);
        return;
    }
    size_t bytes = output_bytes(ready, i), size = parameter->element_size;
    size_t written = outcome->written[i] = elements_written(output, bytes, size);
    EXPECT(written * size < bytes, "%s wrote past the end of %s", export->name, parameter->name);
    if (outcome->status != ZL_OK) {
        bool tells_size = outcome->status == ZL_ERROR_BUFFER_TOO_SMALL &&
                          parameter->role == SCALAR && !strcmp(parameter->type, "size_t");
        EXPECT(!written || tells_size, "%s failed but wrote %s", export->name, parameter->name);
        return;
    }
    mix(&outcome->digest, output, written * size);
    if (!strcmp(parameter->type, "double")) check_numbers(export, parameter->name, output, written);
    if (!strcmp(parameter->type, "uint8_t")) check_reloads(export, output, written);
    if (!strcmp(parameter->type, "char")) EXPECT(!strstr(output, "NaN"), "the text has a NaN");
}

static int32_t invoke_plainly(const Export *export, const Value *values) {
    return export->invoke(values);
}

int32_t (*invoke_export)(const Export *export, const Value *values) = invoke_plainly;

Outcome run(const Call *call) {
    Outcome outcome = {0};
    Call ready = with_outputs(call, true);
    outcome.status = invoke_export(call->export, ready.values);
    outcome.digest = outcome.status + 1;
    if (outcome.status != ZL_OK) zl_last_error(outcome.message, MESSAGE_SIZE, NULL);
    EXPECT(outcome.status >= ZL_OK && outcome.status < ZL_ERROR_INTERNAL, "%s", outcome.message);
    for (int i = 0; i < call->export->count; i++) {
        bool passed = is_output(&call->export->parameters[i]) && ready.values[i].pointer;
        if (passed) inspect_output(&ready, i, &outcome);
    }
    free_outputs(&ready, outcome.status, NULL);
    return outcome;
}
