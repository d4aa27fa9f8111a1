/* Implicit equations of parametric shapes, of functions and of bare points. */
#include "gateway.h"

static zl_implicitize_options *read_options(Call *call) {
    zl_implicitize_options **made = &temporary(call, IMPLICITIZE_OPTIONS)->implicitize_options;
    check(call, zl_implicitize_options_new(made));
    zl_implicitize_options *options = *made;
    check(call, zl_implicitize_options_set_control(options, read_control(call)));
    check(call, zl_implicitize_options_set_degree(options, read_count(call, "Degree", 0)));
    check(call, zl_implicitize_options_set_tolerance(options, read_number(call, "Tolerance", 0)));
    const Array support = read_points(call, "Support", ANY);
    if (support.values) {
        check(call, zl_implicitize_options_set_support(options, as_counts(call, "Support", support),
                                                       support.rows, support.columns));
    }
    return options;
}

static void from_shape(Call *call) {
    const Shape shape = read_shape(call);
    zl_implicitize_options *options = read_options(call);
    const int32_t mode = read_choice(call, "Mode", implicitize_choices, ZL_IMPLICITIZE_AUTO);
    check(call, zl_implicitize_options_set_mode(options, mode));
    check(call, zl_implicitize(shape.handle, options, &put_object(call, IMPLICIT)->implicit));
}

static void from_sampler(Call *call) {
    const Array domain = read_vector(call, "domain", ANY);
    if (domain.rows != 2 && domain.rows != 4) REFUSE(call, "domain must have 2 or 4 elements");
    Sampler sampler = {call, read_function(call, "sampler"), domain.rows / 2,
                       read_count(call, "dimension", 0)};
    check(call, zl_implicitize_sampler(run_sampler, &sampler, domain.values,
                                       sampler.parameter_count, sampler.dimension,
                                       read_options(call), &put_object(call, IMPLICIT)->implicit));
}

static void from_points(Call *call) {
    const Array points = read_points(call, "points", ANY);
    zl_implicitize_options *options = read_options(call);
    check(call, zl_implicitize_options_set_space_curve(options, read_flag(call, "SpaceCurve")));
    check(call, zl_implicitize_points(points.values, points.rows, points.columns, options,
                                      &put_object(call, IMPLICIT)->implicit));
}

#define SHARED_OPTIONS "Degree Support Tolerance" CONTROL_OPTIONS

const Command implicitize_commands[] = {
    {"implicitize_shape", from_shape, "shape", "Mode " SHARED_OPTIONS},
    {"implicitize_sampler", from_sampler, "sampler dimension domain", SHARED_OPTIONS},
    {"implicitize_points", from_points, "points", "SpaceCurve " SHARED_OPTIONS},
    {0},
};
