/* Kernels of matrices. */
#include "gateway.h"

/* The basis has a row for each vector. */
static void put_kernel(Call *call, const zl_kernel *kernel, int32_t basis) {
    size_t *rank = put_count(call, "Rank");
    size_t *nullity = put_count(call, "Nullity");
    check(call, zl_kernel_rank(kernel, rank, nullity, put_real(call, "Gap")));

    Result *vectors =
        put(call, NULL, REAL, basis == ZL_BASIS_NONE ? 0 : *nullity, *rank + *nullity);
    if (vectors->rows) check(call, zl_kernel_basis(kernel, ROOM(vectors), NULL));
    if (basis == ZL_BASIS_EXACT || basis == ZL_BASIS_HEXADECIMAL) {
        put(call, "SingularValues", REAL, 0, 1);
        PUT_SIZED(call, "ExactBasis", TEXT, 1, zl_kernel_exact_basis, kernel);
    } else {
        PUT_SIZED(call, "SingularValues", REAL, 1, zl_kernel_singular_values, kernel);
        put(call, "ExactBasis", TEXT, 1, 1);
    }
}

static void from_matrix(Call *call) {
    const Array matrix = read_column_major(call, "A");
    const int32_t basis = read_choice(call, "Basis", basis_choices, ZL_BASIS_ORTHONORMAL);
    zl_kernel **kernel = &temporary(call, KERNEL)->kernel;
    check(call, zl_kernel_from_matrix(
                    matrix.values, matrix.rows, matrix.columns, ZL_LAYOUT_COLUMN_MAJOR, 0, basis,
                    read_number(call, "Tolerance", 0), read_control(call), kernel));
    put_kernel(call, *kernel, basis);
}

static void from_text(Call *call) {
    const int32_t basis = read_choice(call, "Basis", basis_choices, ZL_BASIS_EXACT);
    zl_kernel **kernel = &temporary(call, KERNEL)->kernel;
    check(call, zl_kernel_parse(read_text(call, "A"), basis, read_number(call, "Tolerance", 0),
                                read_text(call, "Modulus"), read_control(call), kernel));
    put_kernel(call, *kernel, basis);
}

static void one_vector(Call *call) {
    const Array matrix = read_column_major(call, "A");
    Result *vector = put(call, NULL, REAL, matrix.columns, 1);
    int32_t *converged = put_flag(call, "Converged");
    double *residual = put_real(call, "Residual");
    size_t *steps = put_count(call, "Iterations");
    check(call,
          zl_kernel_vector(matrix.values, matrix.rows, matrix.columns, ZL_LAYOUT_COLUMN_MAJOR, 0,
                           read_choice(call, "Method", iteration_choices, ZL_ITERATION_INVERSE),
                           read_number(call, "Tolerance", 0), read_count(call, "MaxIterations", 0),
                           read_control(call), ROOM(vector), converged, residual, steps));
}

const Command kernel_commands[] = {
    {"kernel_from_matrix", from_matrix, "A", "Basis Tolerance" CONTROL_OPTIONS},
    {"kernel_from_text", from_text, "A", "Basis Tolerance Modulus" CONTROL_OPTIONS},
    {"kernel_vector", one_vector, "A", "Method Tolerance MaxIterations" CONTROL_OPTIONS},
    {0},
};
