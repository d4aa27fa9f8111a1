#include "check.h"

/* The rows (1 2 3), (4 5 6), (7 8 9), whose kernel is along (1, -2, 1). Padding is never read. */
static const double BY_ROWS[] = {1, 2, 3, NAN, 4, 5, 6, NAN, 7, 8, 9};
static const double BY_COLUMNS[] = {1, 4, 7, 2, 5, 8, 3, 6, 9};

TEST(kernel_rank_and_orthonormal_basis) {
    double gap, vector[3], values[3];
    size_t rank, nullity, needed;
    zl_kernel *kernel;
    CHECK_OK(zl_kernel_from_matrix(BY_ROWS, 3, 3, ZL_LAYOUT_ROW_MAJOR, 4, ZL_BASIS_ORTHONORMAL, 0, NULL,
                           &kernel));
    if (!CHECK_OK(zl_kernel_rank(kernel, &rank, &nullity, &gap))) return;
    CHECK(rank == 2 && nullity == 1 && gap > 1e13);
    CHECK_OK(zl_kernel_basis(kernel, NULL, 0, &needed));
    CHECK(needed == 3);
    CHECK_OK(zl_kernel_basis(kernel, vector, 3, NULL));
    CHECK_NEAR(vector[1], 2 / sqrt(6), 1e-14);
    CHECK_OK(zl_kernel_singular_values(kernel, values, 3, NULL));
    CHECK_NEAR(values[0] * values[0] + values[1] * values[1], 285, 1e-11);
    CHECK_FAILS(zl_kernel_exact_basis(kernel, NULL, 0, &needed), ZL_ERROR_UNAVAILABLE, "exact");
    zl_kernel_free(kernel);
}

TEST(kernel_echelon_and_exact_bases) {
    double vector[3];
    char text[64];
    zl_kernel *kernel;
    for (int32_t basis = ZL_BASIS_ECHELON; basis <= ZL_BASIS_EXACT; basis++) {
        CHECK_OK(zl_kernel_from_matrix(BY_COLUMNS, 3, 3, ZL_LAYOUT_COLUMN_MAJOR, 0, basis, 0, NULL, &kernel));
        CHECK_OK(zl_kernel_basis(kernel, vector, 3, NULL));
        CHECK(vector[0] == 1);
        CHECK_NEAR(vector[1], -2, 1e-13);
        zl_kernel_free(kernel);
    }
    CHECK_OK(zl_kernel_from_text("1/3, 0.5; 1", 1, 3, ZL_LAYOUT_ROW_MAJOR, NULL, &kernel));
    CHECK_OK(zl_kernel_exact_basis(kernel, text, sizeof text, NULL));
    CHECK(strcmp(text, "3 0 -1\n0 2 -1\n") == 0);
    zl_kernel_free(kernel);
}

TEST(kernel_vector_by_either_iteration) {
    for (int32_t iteration = ZL_ITERATION_INVERSE; iteration <= ZL_ITERATION_AKV; iteration++) {
        double vector[3], residual;
        int32_t converged;
        CHECK_OK(zl_kernel_vector(BY_ROWS, 3, 3, ZL_LAYOUT_ROW_MAJOR, 4, iteration, 0, 0, NULL,
                                  vector, 3, &converged, &residual, NULL));
        CHECK(converged && residual <= 1e-12);
        CHECK_NEAR(vector[0], -1 / sqrt(6), 1e-10);
    }
}

TEST(kernel_refuses_bad_arguments) {
    zl_kernel *kernel;
    const size_t huge = (size_t)-1;
    CHECK_FAILS(zl_kernel_from_matrix(BY_ROWS, 3, 3, 0, 0, 0, 0, NULL, &kernel), ZL_ERROR_NOT_FINITE,
                "(1, 0)");
    CHECK_FAILS(zl_kernel_from_matrix(BY_ROWS, 3, 3, 0, 2, 0, 0, NULL, &kernel), ZL_ERROR_INVALID_ARGUMENT,
                "leading_dimension");
    CHECK_FAILS(zl_kernel_from_matrix(BY_ROWS, 3, 3, 0, huge, 0, 0, NULL, &kernel), ZL_ERROR_LIMIT_EXCEEDED,
                "matrix");
    CHECK_FAILS(zl_kernel_from_matrix(BY_ROWS, huge, 3, 0, 0, 0, 0, NULL, &kernel), ZL_ERROR_LIMIT_EXCEEDED,
                "limits");
    CHECK_FAILS(zl_kernel_from_matrix(BY_ROWS, 1, 3, 2, 0, 0, 0, NULL, &kernel), ZL_ERROR_INVALID_ARGUMENT,
                "layout");
    CHECK_FAILS(zl_kernel_from_text("1 2 3", 2, 2, 0, NULL, &kernel), ZL_ERROR_INVALID_ARGUMENT,
                "4 entries");
    CHECK(kernel == NULL);
}
