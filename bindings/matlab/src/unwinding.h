/* MATLAB and Octave raise Ctrl-C, `exit` and `dbquit` as C++ exceptions, which
 * mexCallMATLABWithTrap may let through. They must not unwind the library's frames, and C cannot
 * catch them. */
#ifndef ZEROLOCUS_UNWINDING_H
#define ZEROLOCUS_UNWINDING_H

#include <stdbool.h>

#include "compiler.h"

#ifdef __cplusplus
extern "C" {
#endif

BEGIN_HIDDEN
/* Runs `action`. If that starts to unwind, holds the exception back and returns false. */
bool run_without_unwinding(void (*action)(void *), void *data);
/* Throws what was held back, or a Ctrl-C that is pending, if there is either. */
void resume_unwinding(void);
/* Always false in MATLAB, which documents no way to ask. */
bool interrupt_is_pending(void);
END_HIDDEN

#ifdef __cplusplus
}
#endif
#endif
