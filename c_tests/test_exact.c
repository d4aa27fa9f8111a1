#include "check.h"

TEST(a_pasted_matrix_has_a_kernel_in_each_field) {
    const char *matrix = "A = [1 2 3; 4 5 6; 7 8 16]";
    char text[32];
    size_t rank;
    zl_kernel *kernel;
    CHECK_OK(zl_kernel_parse(matrix, ZL_BASIS_NONE, 0, NULL, NULL, &kernel));
    CHECK_OK(zl_kernel_rank(kernel, &rank, NULL, NULL));
    CHECK(rank == 3);
    zl_kernel_free(kernel);
    /* The determinant is -21. */
    CHECK_OK(zl_kernel_parse(matrix, ZL_BASIS_EXACT, 0, "7", NULL, &kernel));
    CHECK_OK(zl_kernel_exact_basis(kernel, text, sizeof text, NULL));
    CHECK(strcmp(text, "1 5 1\n") == 0);
    zl_kernel_free(kernel);
    CHECK_OK(zl_kernel_parse("0x1f 16", ZL_BASIS_HEXADECIMAL, 0, NULL, NULL, &kernel));
    CHECK_OK(zl_kernel_exact_basis(kernel, text, sizeof text, NULL));
    CHECK(strcmp(text, "0x10 -0x1f\n") == 0);
    zl_kernel_free(kernel);
    CHECK_FAILS(zl_kernel_parse(matrix, ZL_BASIS_EXACT, 0, "21", NULL, &kernel),
                ZL_ERROR_INVALID_ARGUMENT, "prime");
}

TEST(exact_samples_give_an_exact_matrix) {
    const char *samples = "0 0 0; 1 1 1/3; 2 2 4/3; 3 3 3; 4 4 16/3";
    char text[32];
    zl_representation *parabola;
    if (!CHECK_OK(zl_representation_from_exact_samples(samples, 1, NULL, &parabola))) return;
    CHECK_OK(
        zl_representation_exact(parabola, ZL_EXACT_LISTING_MATRIX, NULL, text, sizeof text, NULL));
    CHECK(strcmp(text, "-x/3 1\ny -x\n") == 0);
    zl_representation_free(parabola);
}
