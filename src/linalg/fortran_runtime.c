/* What LAPACK needs from a Fortran run time. Supplying it here keeps libgfortran, and the LGPL
 * libquadmath behind it, out of the library. */

#include <stddef.h>
#include <string.h>

/* Fortran's `//`: joins two strings into a fixed-length one, padded with blanks. */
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
