/* In Octave, Ctrl-C, `exit` and `dbquit` are C++ exceptions that mexCallMATLABWithTrap lets
 * through. They must not unwind the library's frames, and C cannot catch them. MATLAB builds use no
 * C++. */
#ifndef ZEROLOCUS_OCTAVE_UNWINDING_H
#define ZEROLOCUS_OCTAVE_UNWINDING_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(HAVE_OCTAVE) || defined(__cplusplus)
#pragma GCC visibility push(hidden)
/* Runs `action`. If that starts to unwind, holds the exception back and returns false. */
bool run_without_unwinding(void (*action)(void *), void *data);
/* Throws what was held back, or a Ctrl-C that is pending, if there is either. */
void resume_unwinding(void);
bool interrupt_is_pending(void);
#pragma GCC visibility pop
#else
static inline bool run_without_unwinding(void (*action)(void *), void *data) {
    action(data);
    return true;
}
static inline void resume_unwinding(void) {}
static inline bool interrupt_is_pending(void) { return false; }
#endif

#ifdef __cplusplus
}
#endif
#endif
