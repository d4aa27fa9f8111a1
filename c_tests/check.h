/* A small test harness. Each TEST registers itself, so a new file needs no entry anywhere. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "zerolocus.h"

#define PI 3.14159265358979323846

void check_register(const char *name, void (*test)(void));
int check_true(int holds, const char *what, const char *file, int line);
int check_near(double got, double expected, double tolerance, const char *what, const char *file,
               int line);
int check_status(int32_t got, int32_t expected, const char *words, const char *what,
                 const char *file, int line);

/* A path for a scratch file, valid until the next call. The test removes the file. */
const char *check_scratch_path(const char *name);

/* Runs the tests whose names contain `filter`, and returns how many failed. */
int check_run(const char *filter);

#define TEST(name)                                                   \
    static void name(void);                                          \
    __attribute__((constructor)) static void register_##name(void) { \
        check_register(#name, name);                                 \
    }                                                                \
    static void name(void)

#define CHECK(condition) check_true((condition) != 0, #condition, __FILE__, __LINE__)
#define CHECK_NEAR(got, expected, tolerance) \
    check_near(got, expected, tolerance, #got, __FILE__, __LINE__)
#define CHECK_OK(call) check_status(call, ZL_OK, NULL, #call, __FILE__, __LINE__)
/* The call must fail with `status` and a message that contains `words`. */
#define CHECK_FAILS(call, status, words) \
    check_status(call, status, words, #call, __FILE__, __LINE__)

#endif
