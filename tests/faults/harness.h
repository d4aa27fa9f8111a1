/* Reports, child processes, guarded arrays and an allocator that counts and can refuse. */
#ifndef HARNESS_H
#define HARNESS_H

#include <stdbool.h>
#include <stdlib.h>

#include "call.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define MB ((size_t)1 << 20)
#define EXPECT(condition, ...) ((condition) || (report(__VA_ARGS__), false))

/* Moves to a new scratch folder. finish removes it, and returns the exit status. */
void start(void);
int finish(void);
/* Names what is being tried, for reports, and restarts the watch for a hang. */
void trying(const char *format, ...) __attribute__((format(printf, 1, 2)));
void report(const char *format, ...) __attribute__((format(printf, 1, 2)));
const char *last_error(void);
void print_stack(int stream);

/* ISOLATED { ... } runs in a child process. A crash, a hang or any printing there is reported. */
#define ISOLATED for (bool child = enter_child(); child; _Exit(EXIT_SUCCESS))
bool enter_child(void);
/* Each call of the catalogue whose subject or export contains the text in `filter`. */
#define FOR_EACH_CALL(call) for (Call *call = chosen(catalogue); call; call = chosen(call->next))
Call *chosen(Call *call);
extern const char *filter;

/* Zeros that children share with their parent. */
void *shared_memory(size_t size);
/* Zeros that end at an unreadable page. Their size in bytes can be asked for. */
void *guarded(size_t size);
void *guarded_copy(const void *data, size_t size);
size_t guarded_size(const void *array);
#define ARRAY(type, ...) \
    ((type *)guarded_copy((type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__})))
#define DOUBLES(...) ARRAY(double, __VA_ARGS__)
#define INDICES(...) ARRAY(size_t, __VA_ARGS__)

/* Leaves the process `more` bytes of address space beyond what it has. */
void cap_address_space(size_t more);

size_t live_bytes(void);
size_t live_blocks(void);
/* Asked before each allocation with the bytes that would then be live. False refuses it. */
extern bool (*may_allocate)(size_t total);
void *uncounted_malloc(size_t size);
void uncounted_free(void *block);

/* CATALOGUE(name) { ... } records good calls for every test that spoils or repeats them.
 * LIMITS(name) { ... } tries sizes on both sides of a limit. Any file may have either. */
typedef enum { CATALOGUE_PART, LIMITS_PART } PartKind;
void enrol_part(PartKind kind, void (*part)(void));
void run_parts(PartKind kind);
#define PART(kind, name)                                                                    \
    static void name(void);                                                                 \
    __attribute__((constructor)) static void enrol_##name(void) { enrol_part(kind, name); } \
    static void name(void)
#define CATALOGUE(name) PART(CATALOGUE_PART, name)
#define LIMITS(name) PART(LIMITS_PART, name)
/* Records every query of the model that `making` makes, and returns that model. */
zl_implicit *add_model_queries(const Call *making);

/* Calls that take long. The heavy ones have inputs `scale` times the size that the suite uses. */
void add_heavy_calls(size_t scale);
void add_calls_at_limits(void);

/* `count` points of a smooth star-shaped curve or surface, in order if it is a curve. */
double *blob(size_t count, size_t dimension);
/* Reproducible numbers from -1 to 1. */
double *noise(size_t count);
/* The same from -9 to 9, and a Bezier curve or patch with those as its control points. */
double *whole_numbers(size_t count);
zl_parametric *bezier(size_t dimension, size_t degree, size_t parameter_count);
/* `start`, then `count` times `middle`, then `end`. */
char *repeated(const char *start, const char *middle, size_t count, const char *end);
void write_file(const char *path, const void *bytes, size_t size);
/* The contents, guarded. */
uint8_t *read_file(const char *path);
/* Makes the call, which must give `status` and, if it fails, a message that contains `words`. */
void expect_status(const Call *call, int32_t status, const char *words);
zl_fit_options *fit_options(int32_t shape, size_t degree);

/* For `invoke_export`: with upward rounding, flush-to-zero and every trap, which must be kept. */
int32_t invoke_in_hostile_environment(const Export *export, const Value *values);

void test_arguments(void);
void test_floating(void);
void test_process(void);
void test_extremes(void);
void test_limits(void);
void test_memory(void);
void test_threads(void);
void test_cancellation(void);
void test_files(void);
/* A call is cancelled once it has run for `seconds`. */
void measure_gaps(double seconds);

#endif
