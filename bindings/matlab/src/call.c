/* The failure and the memory of one call. */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
    fail_as(call, choice_name(error_choices, status), message);
}

static bool names_an_index(const char *message) {
    static const char *const nouns[] = {"entry ", "entry (", "patch ", "point ", "ray ", "span "};
    for (size_t k = 0; k < sizeof nouns / sizeof *nouns; k++) {
        for (const char *at = message; (at = strstr(at, nouns[k])); at++) {
            if (isdigit((unsigned char)at[strlen(nouns[k])])) return true;
        }
    }
    return false;
}

void check(Call *call, int32_t status) {
    if (status == ZL_OK && !call->failed) return;
    char message[MAX_MESSAGE] = "";
    zl_last_error(message, sizeof message, NULL);
    const bool has_index = status != ZL_ERROR_IO && names_an_index(message);
    fail(call, status, "%s%s", message, has_index ? " (indices here count from 0)" : "");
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
