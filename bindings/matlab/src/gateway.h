/* What the parts of the MEX gateway share. The gateway is called as
 * gateway(command, arguments..., Name, value, ...), and only by the zerolocus package. */
#ifndef ZEROLOCUS_GATEWAY_H
#define ZEROLOCUS_GATEWAY_H

#include <mex.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <zerolocus.h>

#include "compiler.h"

BEGIN_HIDDEN

enum { MAX_NAMES = 32, MAX_NAME = 32, MAX_MESSAGE = 2048, MAX_RESULTS = 32 };

#include "generated.h"

/* What the library writes, and what MATLAB gets. */
typedef enum {
    REAL,    /* double */
    BOX,     /* two corners, as [xmin xmax ymin ymax ...] */
    COUNT,   /* size_t, as double */
    INDEX,   /* size_t from 0, as double from 1 */
    INTEGER, /* int32_t, as double */
    FLAG,    /* int32_t, as logical */
    CHOICE,  /* int32_t, as a column of names in a cell */
    BYTES,   /* uint8_t */
    TEXT,    /* char, ending in NUL */
    OBJECT   /* an id, as a struct that a constructor adopts */
} Type;

/* Pages of rows in C, and a rows x columns x pages array in MATLAB. */
typedef struct {
    const char *name;
    Type type;
    void *data;
    size_t capacity, rows, columns, pages, stride;
    const Choice *choices;
} Result;

/* The numbers of an argument in C's order, the last index running fastest. */
typedef struct {
    const double *values;
    size_t rows, columns, pages;
} Array;

typedef struct Call {
    jmp_buf escape;
    bool failed;
    char identifier[256], message[MAX_MESSAGE];

    char names[MAX_NAMES][MAX_NAME];
    const mxArray *values[MAX_NAMES];
    size_t name_count;

    Result results[MAX_RESULTS];
    size_t result_count, outputs_wanted;

    struct Block *blocks;
    struct Hold *holds;
} Call;

/* A list of these ends with a NULL name. `arguments` and `options` are names between spaces. */
typedef struct {
    const char *name;
    void (*run)(Call *);
    const char *arguments, *options;
} Command;

#define CONTROL_OPTIONS " Threads Progress"

extern const Command drawing_commands[], file_commands[], fit_commands[], hit_commands[],
    implicit_commands[], implicitize_commands[], kernel_commands[], outline_commands[],
    parametric_commands[], query_commands[], registry_commands[], representation_commands[],
    shape_commands[], symbolic_commands[], sections_commands[], solid_commands[],
    primitive_commands[];

/* call.c. `fail` jumps back to the entry point, so a callback must never reach it. */
NO_RETURN void fail(Call *, int32_t status, const char *format, ...) PRINTF_LIKE(3, 4);
NO_RETURN void fail_as(Call *, const char *identifier, const char *message);
#define REFUSE(call, ...) fail(call, ZL_ERROR_INVALID_ARGUMENT, __VA_ARGS__)
void check(Call *, int32_t status);
/* Like `check`, but ZL_ERROR_UNAVAILABLE gives false. */
bool available(Call *, int32_t status);
/* Zeroed memory that lasts until the call ends. */
void *scratch(Call *, size_t count, size_t size);
void free_scratch(Call *);

/* registry.c */
Handle *temporary(Call *, Kind);
/* Like `temporary`, but if the call succeeds the handle is registered and its id returned. */
Handle *put_object(Call *, Kind);
Handle look_up(Call *, const mxArray *object, const char *name, Kind);
Handle read_object(Call *, const char *name, Kind);
void release_handles(Call *);

/* arguments.c */
void bind_arguments(Call *, const Command *, size_t count, const mxArray *const *inputs);
/* NULL for an option that was left out, or given as []. The readers then give NULL or `fallback`.
 */
const mxArray *given(Call *, const char *name);
const char *text_of(Call *, const mxArray *, const char *name);
const char *read_text(Call *, const char *name);
const char *read_path(Call *, const char *name);
int32_t read_choice(Call *, const char *name, const Choice *, int32_t fallback);
const uint8_t *read_bytes(Call *, const char *name, size_t *size);

/* numbers.c */
#define ANY SIZE_MAX
Array read_array(Call *, const char *name);
Array read_matrix(Call *, const char *name, size_t rows, size_t columns);
/* A finite matrix in MATLAB's own order, not copied if it holds doubles. */
Array read_column_major(Call *, const char *name);
Array read_points(Call *, const char *name, size_t dimension);
/* A row or a column, whose length comes back in `rows`. */
Array read_vector(Call *, const char *name, size_t length);
const double *read_bounds(Call *, size_t dimension);
double read_number(Call *, const char *name, double fallback);
size_t read_count(Call *, const char *name, size_t fallback);
/* Counted from 1 in MATLAB, where it defaults to 1, and from 0 here. */
size_t read_index(Call *, const char *name, size_t count);
bool read_flag(Call *, const char *name);
const size_t *as_counts(Call *, const char *name, Array);

/* results.c. Results without a name are the outputs, in order. Those with one make a last struct.
 */
Result *put(Call *, const char *name, Type, size_t rows, size_t columns);
Result *put_pages(Call *, const char *name, Type, size_t rows, size_t columns, size_t pages);
const char *choice_name(const Choice *, int32_t code);
Result *put_choices(Call *, const char *name, const Choice *, size_t count);
double *put_real(Call *, const char *name);
size_t *put_count(Call *, const char *name);
int32_t *put_flag(Call *, const char *name);
/* Like `check`, but ZL_ERROR_UNAVAILABLE turns the output into []. */
void check_or_empty(Call *, int32_t status);
size_t output_count(const Call *);
void deliver_results(const Call *, mxArray **outputs);
#define ROOM(result) (result)->data, (result)->capacity
/* For a function that ends in buffer, capacity, needed. */
#define PUT_SIZED(call, name, type, columns, function, ...)                 \
    do {                                                                    \
        size_t needed = 0;                                                  \
        check(call, function(__VA_ARGS__, NULL, 0, &needed));               \
        Result *sized = put(call, name, type, needed / (columns), columns); \
        check(call, function(__VA_ARGS__, ROOM(sized), NULL));              \
    } while (0)

/* callbacks.c */
const zl_control *read_control(Call *);
typedef struct {
    Call *call;
    const mxArray *function;
    size_t parameter_count, dimension;
} Sampler;
int32_t run_sampler(void *sampler, const double *parameters, double *point);
const mxArray *read_function(Call *, const char *name);

/* implicit.c and parametric.c: a command's receiver, with its sizes. */
typedef struct {
    const zl_implicit *handle;
    size_t dimension;
} Model;
Model read_model(Call *);

typedef struct {
    const zl_parametric *handle;
    size_t dimension, parameter_count, patch_count, span_count;
} Shape;
Shape read_shape(Call *);

END_HIDDEN
#endif
