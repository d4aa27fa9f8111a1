/*
 * zerolocus: implicit equations from points and parametric shapes.
 * Generated from src/ffi by `make header`. Licence: MIT OR Apache-2.0.
 *
 * Conventions (docs/c-interface.md has them in full)
 *
 * - A fallible call returns ZL_OK or a ZL_ERROR_ status; zl_last_error gives the message.
 * - Arguments go receiver, inputs, outputs. On failure outputs are untouched, except that an
 *   out-handle becomes NULL and a short buffer still reports the size needed.
 * - The caller frees each handle it is given with that type's _free, which accepts NULL.
 *   A const handle may be used from many threads at once. No pointer to an input is kept.
 * - Points are interleaved doubles in the caller's units; a count counts points.
 * - The caller owns every buffer. A capacity counts elements of the buffer's own type.
 *   Where `needed` follows, it may be NULL, and a NULL buffer with capacity 0 asks for the size.
 * - Text is UTF-8 and ends in NUL, which its size includes.
 * - NULL options, or a NULL control, mean the defaults: one thread and no callback.
 * - Values are negative inside and positive outside, wherever there is an inside.
 */

#ifndef ZEROLOCUS_H
#define ZEROLOCUS_H

#include <stddef.h>
#include <stdint.h>

/**
 * Success.
 */
#define ZL_OK 0

/**
 * A required pointer is NULL.
 */
#define ZL_ERROR_NULL_POINTER 1

/**
 * An argument is out of range, or does not agree with another.
 */
#define ZL_ERROR_INVALID_ARGUMENT 2

/**
 * An input is NaN or infinite, or a result overflows.
 */
#define ZL_ERROR_NOT_FINITE 3

/**
 * The input does not determine an answer.
 */
#define ZL_ERROR_DEGENERATE 4

/**
 * An output buffer is too short.
 */
#define ZL_ERROR_BUFFER_TOO_SMALL 5

/**
 * A size is past a documented limit.
 */
#define ZL_ERROR_LIMIT_EXCEEDED 6

/**
 * The memory that the call needs is not available.
 */
#define ZL_ERROR_OUT_OF_MEMORY 7

/**
 * An iteration did not converge, or a tolerance cannot be met.
 */
#define ZL_ERROR_NOT_CONVERGED 8

/**
 * A promise cannot be proven.
 */
#define ZL_ERROR_NOT_CERTIFIED 9

/**
 * More than one answer fits the input.
 */
#define ZL_ERROR_AMBIGUOUS 10

/**
 * A formula or file is malformed.
 */
#define ZL_ERROR_PARSE 11

/**
 * A file cannot be read or written.
 */
#define ZL_ERROR_IO 12

/**
 * A file was written in a newer format.
 */
#define ZL_ERROR_NEWER_FORMAT 13

/**
 * The progress callback asked to stop.
 */
#define ZL_ERROR_CANCELLED 14

/**
 * This kind of object does not have what was asked for.
 */
#define ZL_ERROR_UNAVAILABLE 15

/**
 * A fault in the library. Handles stay valid.
 */
#define ZL_ERROR_INTERNAL 16

/**
 * How a long call runs. A call that takes options gets its control from them; any other long
 * call takes one as its last input. Results do not depend on it.
 */
typedef struct zl_control zl_control;

/**
 * An implicit curve or surface. Immutable.
 */
typedef struct zl_implicit zl_implicit;

/**
 * Runs often during a long call, always on the calling thread. `fraction` is the part done, from
 * 0 to 1, or -1 where that is not known. Return 0 to go on, anything else to cancel. It must
 * return normally: no longjmp and no exception.
 */
typedef int32_t (*zl_progress_callback)(void *user_data, double fraction);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The release of the library, such as "1.0.0". The text is static: do not free it.
 */
const char *zl_version(void);

/**
 * Copies the message of this thread's last failed call, and never changes it. 1024 bytes always
 * suffice. Unlike other calls, it fills a short buffer with as much as fits.
 */
int32_t zl_last_error(char *text, size_t capacity, size_t *needed);

/**
 * Makes a control with one thread and no callback. Free it with zl_control_free.
 */
int32_t zl_control_new(zl_control **control);

/**
 * Frees a control. Options that were given it keep their own copy.
 */
void zl_control_free(zl_control *control);

/**
 * Allows up to `threads` threads (at most 64), the calling one included; 0 means one per core.
 */
int32_t zl_control_set_threads(zl_control *control, size_t threads);

/**
 * Sets the progress callback, or removes it if `callback` is NULL. `user_data` is passed to it,
 * and must stay valid while this control, or options that were given it, are in use.
 */
int32_t zl_control_set_progress(zl_control *control,
                                zl_progress_callback callback,
                                void *user_data);

/**
 * Frees a model.
 */
void zl_implicit_free(zl_implicit *model);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ZEROLOCUS_H */
