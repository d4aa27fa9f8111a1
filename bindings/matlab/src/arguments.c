/* Gives the inputs their names, and reads those that are not numbers. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gateway.h"

/* Case, hyphens and underscores do not count: 'LineConvex' is 'line-convex'. */
static bool same_name(const char *left, const char *right) {
    for (;; left++, right++) {
        left += strspn(left, "-_");
        right += strspn(right, "-_");
        if (tolower((unsigned char)*left) != tolower((unsigned char)*right)) return false;
        if (!*left) return true;
    }
}

static void append_name(char list[static MAX_MESSAGE], const char *name) {
    const size_t used = strlen(list);
    snprintf(list + used, MAX_MESSAGE - used, "%s'%s'", used ? ", " : "", name);
}

static void add_names(Call *call, const char *names) {
    while (*(names += strspn(names, " "))) {
        const size_t length = strcspn(names, " ");
        if (call->name_count == MAX_NAMES || length >= MAX_NAME) {
            fail(call, ZL_ERROR_INTERNAL, "the gateway has no room for the names %s", names);
        }
        memcpy(call->names[call->name_count++], names, length);
        names += length;
    }
}

static size_t find_option(Call *call, size_t first, const char *name) {
    char known[MAX_MESSAGE] = "";
    for (size_t k = first; k < call->name_count; k++) {
        if (same_name(call->names[k], name)) return k;
        append_name(known, call->names[k]);
    }
    REFUSE(call, "there is no option '%s'; the options are %s", name, known);
}

void bind_arguments(Call *call, const Command *command, size_t count,
                    const mxArray *const *inputs) {
    add_names(call, command->arguments);
    const size_t required = call->name_count;
    add_names(call, command->options);
    if (count < required) REFUSE(call, "the argument %s is missing", call->names[count]);
    if (count > required && call->name_count == required) REFUSE(call, "too many arguments");

    for (size_t k = 0; k < required; k++) call->values[k] = inputs[k];
    for (size_t k = required; k < count; k += 2) {
        const size_t option =
            find_option(call, required, text_of(call, inputs[k], "an option's name"));
        if (k + 1 == count) REFUSE(call, "the option '%s' has no value", call->names[option]);
        const mxArray *value = inputs[k + 1];
        call->values[option] = mxIsNumeric(value) && mxIsEmpty(value) ? NULL : value;
    }
}

const mxArray *given(Call *call, const char *name) {
    for (size_t k = 0; k < call->name_count; k++) {
        if (!strcmp(call->names[k], name)) return call->values[k];
    }
    fail(call, ZL_ERROR_INTERNAL, "the command does not list %s", name);
}

const char *text_of(Call *call, const mxArray *array, const char *name) {
    if (!mxIsChar(array) || mxGetNumberOfDimensions(array) > 2 || mxGetM(array) > 1) {
        REFUSE(call, "%s must be one string or row of characters", name);
    }
    const size_t length = mxGetNumberOfElements(array);
    if (!length) return "";
    const mxChar *characters = mxGetChars(array);
    for (size_t k = 0; k < length; k++) {
        if (!characters[k]) REFUSE(call, "%s must not hold a NUL character", name);
    }
#ifdef HAVE_OCTAVE
    char *text = scratch(call, length + 1, 1);
    memcpy(text, characters, length);
#else
    /* MATLAB frees this when the MEX function returns. */
    const char *text = mxArrayToUTF8String(array);
    if (!text) REFUSE(call, "%s is not valid Unicode", name);
#endif
    return text;
}

const char *read_text(Call *call, const char *name) {
    const mxArray *array = given(call, name);
    return array ? text_of(call, array, name) : NULL;
}

const char *read_path(Call *call, const char *name) {
    const char *path = read_text(call, name), *home = getenv("HOME");
    if (!path || !home || strncmp(path, "~/", 2)) return path;
    char *full = scratch(call, strlen(home) + strlen(path), 1);
    return strcat(strcpy(full, home), path + 1);
}

int32_t read_choice(Call *call, const char *name, const Choice *choices, int32_t fallback) {
    const char *text = read_text(call, name);
    if (!text) return fallback;
    char known[MAX_MESSAGE] = "";
    for (; choices->name; choices++) {
        if (same_name(choices->name, text)) return choices->code;
        append_name(known, choices->name);
    }
    REFUSE(call, "%s is '%s'; use one of %s", name, text, known);
}

const uint8_t *read_bytes(Call *call, const char *name, size_t *size) {
    const mxArray *array = given(call, name);
    if (mxIsChar(array)) {
        const char *text = text_of(call, array, name);
        *size = strlen(text);
        return (const uint8_t *)text;
    }
    if (!mxIsUint8(array) || mxIsComplex(array)) REFUSE(call, "%s must be uint8 or text", name);
    *size = mxGetNumberOfElements(array);
    return *size ? mxGetData(array) : (const uint8_t *)"";
}

const mxArray *read_function(Call *call, const char *name) {
    const mxArray *function = given(call, name);
    if (function && !mxIsClass(function, "function_handle")) {
        REFUSE(call, "%s must be a function handle", name);
    }
    return function;
}
