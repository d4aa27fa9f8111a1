/* Fits, to points in memory or through an accumulator. */
#include "gateway.h"

/* Sets only what was given, as the library tells a default from a choice. */
static void set_costs(Call *call, zl_fit_options *options) {
    if (given(call, "Method")) {
        check(call, zl_fit_options_set_method(options,
                                              read_choice(call, "Method", fit_method_choices, 0)));
    }
    if (given(call, "Ridge")) {
        check(call, zl_fit_options_set_ridge(options, read_number(call, "Ridge", 0)));
    }
    if (given(call, "Refinement")) {
        const int32_t refinement = read_choice(call, "Refinement", refinement_choices, 0);
        check(call, zl_fit_options_set_refinement(options, refinement));
    }
    if (given(call, "Iterations")) {
        check(call, zl_fit_options_set_iterations(options, read_count(call, "Iterations", 0)));
    }
    if (given(call, "Loss") || given(call, "LossScale")) {
        const int32_t loss = read_choice(call, "Loss", loss_choices, ZL_LOSS_SQUARED);
        check(call, zl_fit_options_set_loss(options, loss, read_number(call, "LossScale", 0)));
    }
}

static void set_geometry(Call *call, zl_fit_options *options, size_t dimension) {
    if (given(call, "Shape")) {
        check(call,
              zl_fit_options_set_shape(options, read_choice(call, "Shape", shape_choices, 0)));
    }
    if (given(call, "Degree")) {
        check(call, zl_fit_options_set_degree(options, read_count(call, "Degree", 0)));
    }
    if (given(call, "Tolerance")) {
        check(call, zl_fit_options_set_tolerance(options, read_number(call, "Tolerance", 0)));
    }
    if (read_flag(call, "Ordered")) check(call, zl_fit_options_set_ordered(options, true));

    const double *focus = read_vector(call, "Focus", dimension).values;
    if (focus) check(call, zl_fit_options_set_focus(options, focus, dimension));

    const double *centre = read_vector(call, "EnclosureCentre", dimension).values;
    const double *semi_axes = read_vector(call, "EnclosureSemiAxes", dimension).values;
    const double *directions =
        read_matrix(call, "EnclosureDirections", dimension, dimension).values;
    if (!centre && !semi_axes && !directions) return;
    if (!centre || !semi_axes) {
        REFUSE(call, "an enclosure needs both EnclosureCentre and EnclosureSemiAxes");
    }
    check(call, zl_fit_options_set_enclosure(options, centre, semi_axes, directions, dimension));
}

static void set_modes(Call *call, zl_fit_options *options) {
    if (given(call, "Within")) {
        check(call, zl_fit_options_set_within(options, read_number(call, "Within", 0)));
    }
    if (read_flag(call, "Contain")) check(call, zl_fit_options_set_contain(options, true));
    if (read_flag(call, "Piecewise")) check(call, zl_fit_options_set_piecewise(options, true));
    if (read_flag(call, "OnePiece")) check(call, zl_fit_options_set_one_piece(options, true));
}

static const zl_fit_options *read_options(Call *call, size_t dimension) {
    zl_fit_options **options = &temporary(call, FIT_OPTIONS)->fit_options;
    check(call, zl_fit_options_new(options));
    check(call, zl_fit_options_set_control(*options, read_control(call)));
    set_geometry(call, *options, dimension);
    set_costs(call, *options);
    set_modes(call, *options);
    return *options;
}

typedef struct {
    const double *points, *normals, *weights;
    size_t count, dimension;
} Cloud;

static Cloud read_cloud(Call *call, size_t dimension) {
    const Array points = read_points(call, "points", dimension);
    return (Cloud){points.values, read_matrix(call, "Normals", points.rows, points.columns).values,
                   read_vector(call, "Weights", points.rows).values, points.rows, points.columns};
}

static void fit(Call *call) {
    const Cloud cloud = read_cloud(call, ANY);
    const zl_fit_options *options = read_options(call, cloud.dimension);
    zl_implicit **model = &put_object(call, IMPLICIT)->implicit;
    if (cloud.weights) {
        check(call, zl_fit_weighted(cloud.points, cloud.normals, cloud.weights, cloud.count,
                                    cloud.dimension, options, model));
    } else {
        check(call,
              zl_fit(cloud.points, cloud.normals, cloud.count, cloud.dimension, options, model));
    }
}

static void accumulator_new(Call *call) {
    const size_t dimension = read_count(call, "dimension", 0),
                 degree = read_count(call, "degree", 0);
    check(call, zl_accumulator_new(dimension, degree, &put_object(call, ACCUMULATOR)->accumulator));
}

static zl_accumulator *read_accumulator(Call *call, size_t *dimension) {
    zl_accumulator *accumulator = read_object(call, "accumulator", ACCUMULATOR).accumulator;
    check(call, zl_accumulator_size(accumulator, dimension, NULL, NULL));
    return accumulator;
}

static void accumulator_size(Call *call) {
    const zl_accumulator *accumulator = read_accumulator(call, put_count(call, "Dimension"));
    uint64_t count = 0;
    check(call, zl_accumulator_size(accumulator, NULL, put_count(call, "Degree"), &count));
    *put_real(call, "Count") = (double)count;
}

static void accumulator_add(Call *call) {
    size_t dimension = 0;
    zl_accumulator *accumulator = read_accumulator(call, &dimension);
    const Cloud cloud = read_cloud(call, dimension);
    check(call, zl_accumulator_add(accumulator, cloud.points, cloud.normals, cloud.weights,
                                   cloud.count, read_control(call)));
}

static void accumulator_merge(Call *call) {
    const zl_accumulator *other = read_object(call, "other", ACCUMULATOR).accumulator;
    check(call, zl_accumulator_merge(read_accumulator(call, NULL), other));
}

static void accumulator_fit(Call *call) {
    size_t dimension = 0;
    const zl_accumulator *accumulator = read_accumulator(call, &dimension);
    const zl_fit_options *options = read_options(call, dimension);
    check(call, zl_accumulator_fit(accumulator, options, &put_object(call, IMPLICIT)->implicit));
}

#define FIT_OPTION_NAMES                                                                      \
    "Shape Degree Tolerance Ordered Method Ridge Refinement Iterations Loss LossScale Focus " \
    "EnclosureCentre EnclosureSemiAxes EnclosureDirections Within Contain Piecewise "         \
    "OnePiece" CONTROL_OPTIONS

const Command fit_commands[] = {
    {"fit", fit, "points", "Normals Weights " FIT_OPTION_NAMES},
    {"accumulator_new", accumulator_new, "dimension degree", ""},
    {"accumulator_size", accumulator_size, "accumulator", ""},
    {"accumulator_add", accumulator_add, "accumulator points", "Normals Weights" CONTROL_OPTIONS},
    {"accumulator_merge", accumulator_merge, "accumulator other", ""},
    {"accumulator_fit", accumulator_fit, "accumulator", FIT_OPTION_NAMES},
    {0},
};
