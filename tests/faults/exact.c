/* Pasted matrices, kernels modulo a prime, and exact syzygies. */
#include "exports.h"
#include "harness.h"

CATALOGUE(exact_algebra) {
    subject = "exact algebra";
    keep_and_read(add_kernel_parse("[1 1/3; 3 1]", ZL_BASIS_HEXADECIMAL, 0, NULL));
    add_kernel_parse("{{1, 2}, {3, 1}}", ZL_BASIS_EXACT, 0, "5");
    add_kernel_parse("1 2; 2 4", ZL_BASIS_EXACT, 0, "18446744073709551557");
    add_kernel_parse("[[1, 2], [2, 4]]", ZL_BASIS_ORTHONORMAL, 1e-9, NULL);
    const zl_representation *parabola = keep(
        add_representation_from_exact_samples("0 0 0; 1 1 1/3; 2 2 4/3; 3 3 3; 4 4 16/3", 1, NULL));
    for (int32_t listing = 0; listing <= ZL_EXACT_LISTING_MATRIX; listing++) {
        add_representation_exact(parabola, listing);
    }
}

LIMITS(exact_algebra_limits) {
    expect_status(add_kernel_parse(repeated("[", "1 ", 4097, "]"), ZL_BASIS_EXACT, 0, NULL),
                  ZL_ERROR_LIMIT_EXCEEDED, "4096");
    expect_status(add_kernel_parse("1", ZL_BASIS_EXACT, 0, "18446744073709551629"),
                  ZL_ERROR_INVALID_ARGUMENT, "2^64");
    expect_status(
        add_representation_from_exact_samples(repeated("", "1 2 3;", 100001, ""), 1, NULL),
        ZL_ERROR_LIMIT_EXCEEDED, "100000");
}
