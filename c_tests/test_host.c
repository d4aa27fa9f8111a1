/* A host's rounding mode, traps and flush-to-zero change no result, and are given back. */
#include "check.h"
#include "floating.h"

static const int ROUNDINGS[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};

static Floating usual, hostile;

static void turn_hostile(int rounding) {
    usual = floating_now();
    hostile = make_floating_hostile(rounding);
}

static void turn_back(void) {
    const int was_kept = floating_is(hostile);
    set_floating_modes(usual.modes);
    CHECK(was_kept);
}

TEST(host_rounding_does_not_change_an_exact_rank) {
    static const double matrix[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    for (size_t k = 0; k < sizeof ROUNDINGS / sizeof *ROUNDINGS; k++) {
        zl_kernel *kernel;
        size_t rank = 0;
        turn_hostile(ROUNDINGS[k]);
        CHECK_OK(zl_kernel_from_matrix(matrix, 3, 3, ZL_LAYOUT_ROW_MAJOR, 0, ZL_BASIS_EXACT, 0,
                                       NULL, &kernel));
        CHECK_OK(zl_kernel_rank(kernel, &rank, NULL, NULL));
        zl_kernel_free(kernel);
        turn_back();
        CHECK(rank == 2);
    }
}

TEST(host_flush_to_zero_does_not_change_a_side) {
    static const size_t exponents[] = {1, 0, 0, 1};
    static const double coefficients[] = {1e-310, -1e-300}, point[] = {1e200, 1};
    zl_implicit *line;
    int32_t side = 0;
    turn_hostile(FE_TONEAREST);
    CHECK_OK(zl_implicit_from_coefficients(exponents, coefficients, 2, 2, NULL, NULL, &line));
    CHECK_OK(zl_implicit_sides(line, point, 1, NULL, &side, 1));
    zl_implicit_free(line);
    turn_back();
    CHECK(side == 1);
}

static int32_t count_callbacks(void *counts, double fraction) {
    (void)fraction;
    ((int *)counts)[floating_is(hostile)]++;
    return 0;
}

static double fitted_value(const zl_fit_options *options) {
    static const double points[] = {2, 0, 2, 1, 1, 1, 1, 2, 0, 2, -1, 1, -1, 0, 0, -1, 1, -1};
    static const double query[] = {0.3, 0.1};
    zl_implicit *model;
    double value = 0;
    CHECK_OK(zl_fit(points, NULL, 9, 2, options, &model));
    CHECK_OK(zl_implicit_evaluate(model, query, 1, &value, 1));
    zl_implicit_free(model);
    return value;
}

TEST(host_traps_do_not_stop_a_fit_and_its_callback_sees_them) {
    int counts[2] = {0, 0};
    zl_control *control;
    zl_fit_options *options;
    CHECK_OK(zl_fit_options_new(&options));
    CHECK_OK(zl_fit_options_set_shape(options, ZL_SHAPE_STAR));
    CHECK_OK(zl_fit_options_set_degree(options, 4));
    const double expected = fitted_value(options);

    CHECK_OK(zl_control_new(&control));
    CHECK_OK(zl_control_set_threads(control, 2));
    CHECK_OK(zl_control_set_progress(control, count_callbacks, counts));
    CHECK_OK(zl_fit_options_set_control(options, control));
    turn_hostile(FE_UPWARD);
    const double value = fitted_value(options);
    turn_back();
    CHECK(value < 0 && value == expected);
    CHECK(counts[0] == 0 && counts[1] > 0);
    zl_control_free(control);
    zl_fit_options_free(options);
}

static int32_t round_downward(void *user_data, double fraction) {
    (void)user_data, (void)fraction;
    return fesetround(FE_DOWNWARD);
}

TEST(host_keeps_the_rounding_that_its_callback_set) {
    static const double matrix[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    zl_control *control;
    zl_kernel *kernel;
    size_t rank = 0;
    CHECK_OK(zl_control_new(&control));
    CHECK_OK(zl_control_set_progress(control, round_downward, NULL));
    CHECK_OK(zl_kernel_from_matrix(matrix, 3, 3, ZL_LAYOUT_ROW_MAJOR, 0, ZL_BASIS_EXACT, 0, control,
                                   &kernel));
    CHECK(fegetround() == FE_DOWNWARD);
    fesetround(FE_TONEAREST);
    CHECK_OK(zl_kernel_rank(kernel, &rank, NULL, NULL));
    CHECK(rank == 2);
    zl_kernel_free(kernel);
    zl_control_free(control);
}

TEST(host_can_ask_for_the_back_end) {
    int32_t backend = -1;
    CHECK_OK(zl_backend(&backend));
    CHECK(backend == ZL_BACKEND_LAPACK || backend == ZL_BACKEND_EMBEDDED);
    CHECK_FAILS(zl_backend(NULL), ZL_ERROR_NULL_POINTER, "backend");
}
