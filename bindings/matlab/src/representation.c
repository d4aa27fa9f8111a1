/* Syzygies and matrix representations. */
#include "gateway.h"

typedef struct {
    const zl_representation *handle;
    size_t dimension, parameter_count, rows, columns, generic_rank;
} Pencil;

static Pencil read_pencil(Call *call) {
    Pencil pencil = {.handle = read_object(call, "representation", REPRESENTATION).representation};
    check(call, zl_representation_size(pencil.handle, &pencil.dimension, &pencil.parameter_count,
                                       &pencil.rows, &pencil.columns, &pencil.generic_rank));
    return pencil;
}

static int32_t read_basis(Call *call) {
    return read_choice(call, "Basis", syzygy_basis_choices, ZL_SYZYGY_BASIS_BERNSTEIN);
}

static zl_representation_options *read_options(Call *call) {
    zl_representation_options **made =
        &temporary(call, REPRESENTATION_OPTIONS)->representation_options;
    check(call, zl_representation_options_new(made));
    zl_representation_options *options = *made;
    check(call, zl_representation_options_set_control(options, read_control(call)));
    const int32_t grading = read_choice(call, "Grading", grading_choices, ZL_GRADING_AUTO);
    check(call, zl_representation_options_set_grading(options, grading));
    const Array nu = read_vector(call, "Nu", ANY);
    check(call, zl_representation_options_set_nu(options, as_counts(call, "Nu", nu), nu.rows));
    return options;
}

static void from_shape(Call *call) {
    check(call,
          zl_representation_from_parametric(read_shape(call).handle, read_options(call),
                                            &put_object(call, REPRESENTATION)->representation));
}

static void from_samples(Call *call) {
    const Array points = read_points(call, "points", ANY);
    const Array parameters = mxGetM(given(call, "parameters")) == points.rows
                                 ? read_matrix(call, "parameters", points.rows, ANY)
                                 : read_vector(call, "parameters", points.rows);
    zl_representation_options *options = read_options(call);
    if (given(call, "Noise")) {
        check(call, zl_representation_options_set_noise(options, read_number(call, "Noise", 0)));
    }
    check(call, zl_representation_from_samples(points.values, points.rows, points.columns,
                                               parameters.values, parameters.columns, options,
                                               &put_object(call, REPRESENTATION)->representation));
}

static void from_exact_samples(Call *call) {
    check(call, zl_representation_from_exact_samples(
                    read_text(call, "samples"), read_count(call, "parameterCount", 1),
                    read_options(call), &put_object(call, REPRESENTATION)->representation));
}

static void exact(Call *call) {
    const Pencil pencil = read_pencil(call);
    const int32_t listing =
        read_choice(call, "listing", exact_listing_choices, ZL_EXACT_LISTING_SYZYGIES);
    const zl_control *control = read_control(call);
    PUT_SIZED(call, NULL, TEXT, 1, zl_representation_exact, pencil.handle, listing, control);
}

static void size(Call *call) {
    const Pencil pencil = read_pencil(call);
    *put_count(call, "Dimension") = pencil.dimension;
    *put_count(call, "ParameterCount") = pencil.parameter_count;
    *put_count(call, "Rows") = pencil.rows;
    *put_count(call, "Columns") = pencil.columns;
    *put_count(call, "GenericRank") = pencil.generic_rank;
    Result *variables = put(call, "Variables", REAL, pencil.parameter_count, 3);
    check(call, zl_representation_variables(pencil.handle, ROOM(variables)));
}

static void report(Call *call) {
    const Pencil pencil = read_pencil(call);
    int32_t *grading = put_choices(call, "Grading", grading_choices, 1)->data;
    Result *degree = put(call, "Degree", COUNT, 1, 2);
    Result *nu = put(call, "Nu", COUNT, 1, 2);
    double *gap = put_real(call, "Gap");
    double *noise = put_real(call, "Noise");
    check(call, zl_representation_report(pencil.handle, grading, ROOM(degree), ROOM(nu), gap, noise,
                                         put_real(call, "DegreeGap")));
    if (*grading != ZL_GRADING_TENSOR) degree->columns = nu->columns = 1;
}

static void syzygies(Call *call) {
    const Pencil pencil = read_pencil(call);
    Result *pages = put_pages(call, NULL, REAL, pencil.dimension + 1, pencil.rows, pencil.columns);
    check(call, zl_representation_syzygies(pencil.handle, read_basis(call), ROOM(pages)));
}

static void matrices(Call *call) {
    const Pencil pencil = read_pencil(call);
    Result *pages = put_pages(call, NULL, REAL, pencil.rows, pencil.columns, pencil.dimension + 1);
    check(call, zl_representation_matrices(pencil.handle, read_basis(call), ROOM(pages)));
}

static void matrix_at(Call *call) {
    const Pencil pencil = read_pencil(call);
    const double *point = read_vector(call, "point", pencil.dimension).values;
    Result *matrix = put(call, NULL, REAL, pencil.rows, pencil.columns);
    check(call, zl_representation_matrix_at(pencil.handle, point, read_basis(call), ROOM(matrix)));
}

static void mu_basis(Call *call) {
    const Pencil pencil = read_pencil(call);
    size_t degree[2] = {0};
    check(call,
          zl_representation_report(pencil.handle, NULL, degree, 2, NULL, 0, NULL, NULL, NULL));
    Result *pages =
        put_pages(call, NULL, REAL, pencil.dimension + 1, degree[0] + 1, pencil.dimension);
    Result *degrees = put(call, NULL, COUNT, pencil.dimension, 1);
    check(call, zl_representation_mu_basis(pencil.handle, read_basis(call), read_control(call),
                                           ROOM(degrees), ROOM(pages)));
}

static void ranks(Call *call) {
    const Pencil pencil = read_pencil(call);
    const Array points = read_points(call, "points", pencil.dimension);
    Result *rank = put(call, NULL, COUNT, points.rows, 1);
    Result *corank = put(call, NULL, COUNT, points.rows, 1);
    Result *distance = put(call, NULL, REAL, points.rows, 1);
    check(call, zl_representation_ranks(pencil.handle, points.values, points.rows,
                                        read_number(call, "Tolerance", 0), read_control(call),
                                        ROOM(rank), ROOM(corank), ROOM(distance)));
}

static void contains(Call *call) {
    const Pencil pencil = read_pencil(call);
    const Array points = read_points(call, "points", pencil.dimension);
    Result *flags = put(call, NULL, FLAG, points.rows, 1);
    check(call, zl_representation_contains(pencil.handle, points.values, points.rows,
                                           read_number(call, "Tolerance", 0), read_control(call),
                                           ROOM(flags)));
}

static void invert(Call *call) {
    const Pencil pencil = read_pencil(call);
    const double *point = read_vector(call, "point", pencil.dimension).values;
    const double tolerance = read_number(call, "Tolerance", 0);
    size_t count = 0;
    check(call,
          zl_representation_invert(pencil.handle, point, tolerance, NULL, 0, NULL, 0, &count));
    Result *parameters = put(call, NULL, REAL, count, pencil.parameter_count);
    int32_t *in_domain = put(call, NULL, FLAG, count, 1)->data;
    int32_t *isolated = put(call, NULL, FLAG, count, 1)->data;
    int32_t *flags = scratch(call, count, sizeof *flags);
    check(call, zl_representation_invert(pencil.handle, point, tolerance, ROOM(parameters), flags,
                                         count, &count));
    for (size_t k = 0; k < count; k++) {
        in_domain[k] = flags[k] & ZL_PREIMAGE_IN_DOMAIN;
        isolated[k] = flags[k] & ZL_PREIMAGE_ISOLATED;
    }
}

/* Real and imaginary parts go in two columns, which is the same under either complex interface. */
static void line_roots(Call *call) {
    const Pencil pencil = read_pencil(call);
    const double *origin = read_vector(call, "origin", pencil.dimension).values;
    const double *direction = read_vector(call, "direction", pencil.dimension).values;
    Result *roots = put(call, NULL, REAL, pencil.rows, 2);
    size_t used = 0;
    check(call, zl_representation_line_roots(pencil.handle, origin, direction, read_control(call),
                                             ROOM(roots), &used, put_flag(call, NULL)));
    roots->rows = used / 2;
}

const Command representation_commands[] = {
    {"representation_from_shape", from_shape, "shape", "Nu Grading" CONTROL_OPTIONS},
    {"representation_from_samples", from_samples, "points parameters",
     "Nu Grading Noise" CONTROL_OPTIONS},
    {"representation_from_exact_samples", from_exact_samples, "samples parameterCount",
     "Nu Grading" CONTROL_OPTIONS},
    {"representation_exact", exact, "representation listing", CONTROL_OPTIONS},
    {"representation_size", size, "representation", ""},
    {"representation_report", report, "representation", ""},
    {"representation_syzygies", syzygies, "representation", "Basis"},
    {"representation_matrices", matrices, "representation", "Basis"},
    {"representation_matrix_at", matrix_at, "representation point", "Basis"},
    {"representation_mu_basis", mu_basis, "representation", "Basis" CONTROL_OPTIONS},
    {"representation_ranks", ranks, "representation points", "Tolerance" CONTROL_OPTIONS},
    {"representation_contains", contains, "representation points", "Tolerance" CONTROL_OPTIONS},
    {"representation_invert", invert, "representation point", "Tolerance"},
    {"representation_line_roots", line_roots, "representation origin direction", CONTROL_OPTIONS},
    {0},
};
