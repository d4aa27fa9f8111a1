/* The failure and the memory of one call. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "gateway.h"

struct Block {
    struct Block *next;
    double data[];
};

void fail_as(Call *call, const char *identifier, const char *message) {
    /* A callback's own error comes first, and is the cause of the cancellation that follows. */
    if (!call->failed) {
        snprintf(call->identifier, sizeof call->identifier, "zerolocus:%s", identifier);
        snprintf(call->message, sizeof call->message, "%s", message);
    }
    call->failed = true;
    longjmp(call->escape, 1);
}

void fail(Call *call, int32_t status, const char *format, ...) {
    char message[MAX_MESSAGE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    fail_as(call, choice_name(statuses, status), message);
}

void check(Call *call, int32_t status) {
    if (status == ZL_OK && !call->failed) return;
    char message[MAX_MESSAGE] = "";
    zl_last_error(message, sizeof message, NULL);
    fail(call, status, "%s", message);
}

bool available(Call *call, int32_t status) {
    if (status == ZL_ERROR_UNAVAILABLE) return false;
    check(call, status);
    return true;
}

/* Not mxCalloc, which on failure would leave without releasing the call's handles. */
void *scratch(Call *call, size_t count, size_t size) {
    struct Block *block = NULL;
    if (!size || count <= PTRDIFF_MAX / 2 / size) block = calloc(1, sizeof *block + count * size);
    if (!block) fail(call, ZL_ERROR_OUT_OF_MEMORY, "there is no memory for %zu items", count);
    block->next = call->blocks;
    call->blocks = block;
    return block->data;
}

void free_scratch(Call *call) {
    while (call->blocks) {
        struct Block *block = call->blocks;
        call->blocks = block->next;
        free(block);
    }
}
