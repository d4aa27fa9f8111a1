#include "octave_unwinding.h"

#include <octave/quit.h>

#include <exception>
#include <utility>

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
    if (held) std::rethrow_exception(std::exchange(held, nullptr));
    octave_quit();
}

bool interrupt_is_pending(void) { return octave_interrupt_state > 0; }
