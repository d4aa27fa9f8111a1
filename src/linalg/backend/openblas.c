/* What a static OpenBLAS needs that Rust cannot supply. */

#include <stddef.h>
#include <string.h>

/* Only a build that picks its kernels at run time has this function. */
void gotoblas_dynamic_init(void) __attribute__((weak));

void zerolocus_pick_openblas_kernels(void) {
    if (gotoblas_dynamic_init) gotoblas_dynamic_init();
}

/* Fortran's `//`: joins two strings into a fixed-length one, padded with blanks. It is all that
 * LAPACK needs of libgfortran, which with the LGPL libquadmath so stays out of the library. */
void _gfortran_concat_string(size_t length, char *joined, size_t first_length, const char *first,
                             size_t second_length, const char *second) {
    size_t head = first_length < length ? first_length : length;
    size_t tail = second_length < length - head ? second_length : length - head;
    memmove(joined, first, head);
    memmove(joined + head, second, tail);
    memset(joined + head + tail, ' ', length - head - tail);
}

/* The stock handler prints. The routine that called it still returns its error in `info`. */
void xerbla_(const char *routine, const int *argument, size_t routine_length) {
    (void)routine;
    (void)argument;
    (void)routine_length;
}
