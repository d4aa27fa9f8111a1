#include "unwinding.h"

#include <exception>

#ifdef ZEROLOCUS_OCTAVE
#include <octave/quit.h>
static void raise_pending_interrupt() { octave_quit(); }
bool interrupt_is_pending(void) { return octave_interrupt_state > 0; }
#else
static void raise_pending_interrupt() {}
bool interrupt_is_pending(void) { return false; }
#endif

static std::exception_ptr held;

bool run_without_unwinding(void (*action)(void *), void *data) {
    try {
        action(data);
        return true;
    } catch (...) {
        held = std::current_exception();
        return false;
    }
}

void resume_unwinding(void) {
    const std::exception_ptr exception = held;
    held = nullptr;
    if (exception) std::rethrow_exception(exception);
    raise_pending_interrupt();
}
