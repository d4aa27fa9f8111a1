/* A host's own LAPACK, as MATLAB has. The library must never call it. */
#include <stdio.h>
#include <stdlib.h>

#define TRAP(name)                                                                                 \
    void name(void) {                                                                              \
        fputs("the host's " #name " captured a call\n", stderr);                                   \
        exit(1);                                                                                   \
    }

TRAP(dgesdd_)
TRAP(dgemm_)
TRAP(dgemv_)
TRAP(dgebrd_)
TRAP(dbdsdc_)
TRAP(lsame_)
TRAP(xerbla_)
TRAP(rust_eh_personality)
