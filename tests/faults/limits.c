/* Past each limit of docs/limits.md a call refuses, in little memory, and says what the limit is.
 */
#include <string.h>
#include <unistd.h>

#include "exports.h"
#include "harness.h"

static void refused(const Call *call, const char *limit) {
    ISOLATED {
        /* The cap is less than 1 GB, apart from the inputs. */
        cap_address_space(768 * MB);
        expect_status(call, ZL_ERROR_LIMIT_EXCEEDED, limit);
    }
}

static void accepted(const Call *call) { expect_status(call, ZL_OK, ""); }

static Call *formula(const char *x) { return add_parametric_from_formulas(x, "t", NULL); }

static Call *nested(size_t depth) {
    return formula(repeated(repeated("", "(", depth, "t"), ")", depth, ""));
}

static void test_formulas(void) {
    accepted(formula(repeated("t", " ", 65535, "")));
    refused(formula(repeated("t", " ", 65536, "")), "65536");
    accepted(nested(63));
    refused(nested(65), "64");
    refused(formula(repeated("", "-", 60000, "t")), "64");
    refused(formula(repeated("t", "^1", 30000, "")), "64");
    accepted(formula(repeated("t", "+t", 30000, "")));
    refused(formula("t^1025"), "1024");
    refused(formula("t*9^9^9^9"), "1024");
    refused(formula("t*1e1001"), "1000");
    refused(formula(repeated("t*", "7", 1001, "")), "1000");
    refused(formula("t*(9^999)^999"), "4096");
    accepted(formula("t^256"));
    refused(formula("t^257"), "256");
    refused(formula("((1+t)^1024)^1024"), "");
    refused(add_parametric_from_formulas("u^65", "v", "u"), "64");
}

static Call *monomial(size_t power, size_t dimension) {
    return add_implicit_from_coefficients(INDICES(power, 0, 0, 0, 0, 0), DOUBLES(1, -1), 2,
                                          dimension, NULL, NULL);
}

static void test_degrees(void) {
    const double *points = noise(3 * 66 * 66);
    accepted(monomial(256, 2));
    refused(monomial(257, 2), "256");
    accepted(monomial(64, 3));
    refused(monomial(65, 3), "64");
    refused(add_fit_options_set_degree(fit_options(ZL_SHAPE_FREE, 2), 21), "20");
    refused(add_fit(points, NULL, 1000, 3, fit_options(ZL_SHAPE_STAR, 14)), "12");
    refused(add_fit(points, NULL, 1000, 3, fit_options(ZL_SHAPE_CONVEX, 12)), "10");
    refused(add_accumulator_new(3, 13), "12");
    refused(add_fit_options_set_iterations(fit_options(ZL_SHAPE_STAR, 2), 10001), "10000");
    refused(add_implicit_topology(keep(monomial(98, 2)), DOUBLES(-2, -2, 2, 2)), "96");
    refused(add_implicit_topology(keep(monomial(26, 3)), DOUBLES(-2, -2, -2, 2, 2, 2)), "24");
    refused(add_parametric_from_bezier(points, NULL, 258, 2, INDICES(257), 1), "256");
    refused(add_parametric_from_bezier(points, NULL, 66 * 66, 3, INDICES(65, 65), 2), "64");
    zl_parametric *patch =
        keep(add_parametric_from_bezier(points, NULL, 169, 3, INDICES(12, 12), 2));
    refused(add_representation_from_parametric(patch, NULL), "256");
    refused(add_implicitize(patch, NULL), "");

    zl_implicitize_options *options = keep(add_implicitize_options_new());
    refused(add_implicitize_options_set_support(options, guarded(6601 * 24), 6601, 3), "6600");
    zl_implicitize_options_set_degree(options, 19);
    refused(add_implicitize_points(points, 4000, 3, options), "1330");
}

static void test_harmonics(void) {
    const double *descriptors = noise(4 * 129);
    accepted(add_outline_from_descriptors(descriptors, 128, NULL));
    refused(add_outline_from_descriptors(descriptors, 129, NULL), "128");
    refused(add_outline_from_points(blob(1000, 2), 1000, 129), "128");
    zl_outline *outline = keep(add_outline_from_descriptors(descriptors, 65, NULL));
    zl_implicit *model = keep(add_outline_implicitize(outline, ZL_OUTLINE_DETERMINANT));
    buffer_capacity = 2 * 131 * 131;
    refused(add_implicit_coefficients(model, ZL_COORDINATES_LOCAL), "64");
}

static void test_sizes(void) {
    zl_implicit *circle = keep(add_implicit_from_coefficients(INDICES(2, 0, 0, 2, 0, 0),
                                                              DOUBLES(1, 1, -1), 3, 2, NULL, NULL));
    zl_implicit *sphere = keep(add_implicit_from_coefficients(
        INDICES(2, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0), DOUBLES(1, 1, 1, -1), 4, 3, NULL, NULL));
    refused(add_implicit_evaluate(circle, noise(2), 1000000001), "1000000000");
    refused(add_control_set_threads(keep(add_control_new()), 65), "64");
    refused(add_implicit_mesh(sphere, NULL, 1e-8), "3.5e-5");
    refused(add_implicit_contours(circle, NULL, 1e-15), "");
    refused(add_implicit_plot(circle, NULL, 0, NULL, NULL, repeated("", "a", 4097, ""), "a.svg"),
            "4096");
    const double *zeros = guarded(16385 * sizeof *zeros);
    refused(add_kernel_from_matrix(zeros, 1, 16385, 0, 0, ZL_BASIS_NONE, 0), "16384");
    refused(add_kernel_from_matrix(zeros, 1 << 17, 1 << 14, 0, 0, ZL_BASIS_NONE, 0), "");
    refused(add_kernel_from_matrix(zeros, 1, 4097, 0, 0, ZL_BASIS_EXACT, 0), "");
    refused(add_kernel_from_text("1e20001", 1, 1, 0), "20000");
}

static void test_file_sizes(void) {
    /* A hole takes no room on disk. */
    write_file("huge", "{", 1);
    if (truncate("huge", 64 * MB + 1)) abort();
    refused(add_implicit_load("huge"), "64 MB");
    refused(add_parametric_load("huge"), "64 MB");
    refused(add_accumulator_load("huge"), "64 MB");
    refused(add_representation_load("huge"), "64 MB");
    refused(add_implicit_from_buffer(guarded(64 * MB + 1), 64 * MB + 1), "64 MB");
    if (truncate("huge", 8192 * MB + 1)) abort();
    refused(add_points_load("huge", NULL, 0, 0), "8192 MB");
    const char *row = repeated("", "1 ", 65537, "");
    refused(add_points_from_buffer((const uint8_t *)row, strlen(row), NULL, 0, 0), "65536");
    row = repeated("1 ", "1", 4 * MB, "");
    refused(add_points_from_buffer((const uint8_t *)row, strlen(row), NULL, 0, 0), "4 MB");
}

static Call *model_file(const char *key, const char *middle, size_t count, const char *end) {
    const char *head =
        "{\"format\":\"zerolocus\",\"version\":1,"
        "\"frame\":{\"origin\":[0,0,0],\"matrix\":[[1,0,0],[0,1,0],[0,0,1]]},";
    const char *text = repeated(repeated(head, key, 1, ""), middle, count, end);
    return add_implicit_from_buffer((const uint8_t *)text, strlen(text));
}

static void test_model_files(void) {
#define POWER(degree) "{\"exponents\":[[" #degree ",0,0]],\"coefficients\":[1]}"
    accepted(model_file("\"equations\":[", POWER(1) ",", 4095, POWER(1) "]}"));
    refused(model_file("\"equations\":[", POWER(1) ",", 4096, POWER(1) "]}"), "4096");
    refused(model_file("\"equations\":[", POWER(64) ",", 4000, POWER(1) "]}"), "16777216");
    const char *exact =
        "\"exponents\":[[1,0,0]],\"coefficients\":[1],"
        "\"exact\":{\"exponents\":[[1,0,0]],\"coefficients\":[\"";
    accepted(model_file(exact, "7", 400000, "\"]}}"));
    refused(model_file(exact, "7", 400001, "\"]}}"), "400000");
}

void test_limits(void) {
    subject = "a size near a limit";
    test_formulas();
    test_degrees();
    test_harmonics();
    test_sizes();
    test_file_sizes();
    test_model_files();
    run_parts(LIMITS_PART);
}
