// The guard as it is compiled for MATLAB, round a callback that throws from inside a real call.
#include "unwinding.h"

#include <zerolocus.h>

#include <cstdio>

struct Interrupt {};

static void interrupted_host(void *) { throw Interrupt{}; }

static int32_t progress(void *, double) {
    return !run_without_unwinding(interrupted_host, nullptr);
}

static bool resumes() {
    try {
        resume_unwinding();
        return false;
    } catch (const Interrupt &) {
        return true;
    }
}

int main() {
    const double matrix[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    zl_control *control;
    zl_kernel *kernel;
    zl_control_new(&control);
    zl_control_set_progress(control, progress, nullptr);
    const int32_t status = zl_kernel_from_matrix(matrix, 3, 3, ZL_LAYOUT_ROW_MAJOR, 0,
                                                 ZL_BASIS_EXACT, 0, control, &kernel);
    zl_control_free(control);
    const bool passes = status == ZL_ERROR_CANCELLED && resumes() && !resumes();
    std::puts(passes ? "ok: an exception waits until the library has returned" : "FAILED");
    return !passes;
}
