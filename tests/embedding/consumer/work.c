/* Work that goes through BLAS, LAPACK and the library's threads. */
#include <math.h>
#include <stdio.h>
#include <zerolocus.h>

enum { ORDER = 48 };

static int failed(const char *what) {
    char why[256] = "";
    zl_last_error(why, sizeof why, NULL);
    fprintf(stderr, "%s failed: %s\n", what, why);
    return 1;
}

/* The Laplacian of a complete graph has the constant vector as its kernel. */
static int kernel_of_laplacian(int32_t basis, const zl_control *control) {
    static double matrix[ORDER * ORDER];
    double vector[ORDER];
    zl_kernel *kernel;
    for (int at = 0; at < ORDER * ORDER; at++) matrix[at] = at % (ORDER + 1) ? -1 : ORDER - 1;
    if (zl_kernel_from_matrix(matrix, ORDER, ORDER, ZL_LAYOUT_ROW_MAJOR, 0, basis, 0, control, &kernel))
        return failed("the kernel");
    int32_t status = zl_kernel_basis(kernel, vector, ORDER, NULL);
    zl_kernel_free(kernel);
    return status || !(vector[0] > 0.1 && fabs(vector[0] - vector[ORDER - 1]) < 1e-12)
               ? failed("the basis")
               : 0;
}

int work(void) {
    zl_control *control;
    if (zl_control_new(NULL) == ZL_OK) return failed("a refusal");
    if (zl_control_new(&control) || zl_control_set_threads(control, 3)) return failed("a control");
    int faults = kernel_of_laplacian(ZL_BASIS_ORTHONORMAL, control) +
                 kernel_of_laplacian(ZL_BASIS_EXACT, control);
    zl_control_free(control);
    return faults;
}
