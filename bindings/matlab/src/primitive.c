/* Primitives: from their parameters, from points, and from a parametric shape. */
#include <math.h>
#include <string.h>

#include "gateway.h"

enum { PARAMETERS = 9 };

static const zl_primitive *read_primitive(Call *call, size_t *dimension) {
    const zl_primitive *primitive = read_object(call, "primitive", PRIMITIVE).primitive;
    check(call, zl_primitive_parameters(primitive, NULL, dimension, NULL, 0, NULL));
    return primitive;
}

static void put_name(Call *call, const char *name, const Choice *choices, int32_t code) {
    const char *text = choice_name(choices, code);
    strcpy(put(call, name, TEXT, strlen(text) + 1, 1)->data, text);
}

/* The parameters, or their deviations, as fields that are empty where the kind has none. */
static void put_fields(Call *call, const double *numbers, size_t dimension) {
    static const char *const names[] = {"Origin", "Axis", "Radius", "MinorRadius", "Angle"};
    static const size_t starts[] = {0, 3, 6, 7, 8};
    for (size_t k = 0; k < 5; k++) {
        const double *first = numbers + starts[k];
        const size_t count = isnan(*first) ? 0 : k < 2 ? dimension : 1;
        memcpy(put(call, names[k], REAL, count > 0, count)->data, first, count * sizeof *first);
    }
}

static void make(Call *call) {
    const Array origin = read_vector(call, "Origin", ANY);
    if (origin.rows != 2 && origin.rows != 3) REFUSE(call, "give an Origin of 2 or 3 coordinates");
    const double *axis = read_vector(call, "Axis", origin.rows).values;
    double numbers[PARAMETERS] = {0};
    for (size_t k = 0; k < origin.rows; k++) {
        numbers[k] = origin.values[k];
        numbers[3 + k] = axis ? axis[k] : 0;
    }
    numbers[6] = read_number(call, "Radius", 0);
    numbers[7] = read_number(call, "MinorRadius", 0);
    numbers[8] = read_number(call, "Angle", 0);
    const int32_t kind = read_choice(call, "kind", primitive_choices, ZL_PRIMITIVE_NONE);
    const int32_t sheet = read_choice(call, "Sheet", torus_sheet_choices, ZL_TORUS_SHEET_OUTER);
    check(call, zl_primitive_new(kind, origin.rows, numbers, sheet,
                                 &put_object(call, PRIMITIVE)->primitive));
}

static void parameters(Call *call) {
    size_t dimension = 0;
    const zl_primitive *primitive = read_primitive(call, &dimension);
    int32_t kind = 0, sheet = 0;
    double numbers[PARAMETERS];
    check(call, zl_primitive_parameters(primitive, &kind, NULL, numbers, PARAMETERS, &sheet));
    put_name(call, "Kind", primitive_choices, kind);
    put_fields(call, numbers, dimension);
    put_name(call, "Sheet", torus_sheet_choices, sheet);
}

static void distance(Call *call) {
    size_t dimension = 0;
    const zl_primitive *primitive = read_primitive(call, &dimension);
    const Array points = read_points(call, "points", dimension);
    Result *distances = put(call, NULL, REAL, points.rows, 1);
    Result *feet = put(call, NULL, REAL, points.rows, dimension);
    Result *normals = put(call, NULL, REAL, points.rows, dimension);
    check(call, zl_primitive_distances(primitive, points.values, points.rows, read_control(call),
                                       ROOM(distances), ROOM(feet), ROOM(normals)));
}

static void implicit(Call *call) {
    check(call,
          zl_primitive_implicit(read_primitive(call, NULL), &put_object(call, IMPLICIT)->implicit));
}

static void move(Call *call) {
    size_t dimension = 0;
    const zl_primitive *primitive = read_primitive(call, &dimension);
    const double *matrix = read_matrix(call, "Matrix", dimension, dimension).values;
    const double *shift = read_vector(call, "Shift", dimension).values;
    check(call,
          zl_primitive_move(primitive, matrix, shift, &put_object(call, PRIMITIVE)->primitive));
}

static void picture(Call *call) {
    size_t dimension = 0;
    const zl_primitive *primitive = read_primitive(call, &dimension);
    const Array points = read_points(call, "Points", dimension);
    check(call,
          zl_primitive_plot(primitive, points.values, points.rows, read_bounds(call, dimension),
                            read_vector(call, "View", 2).values, read_text(call, "Title"),
                            read_control(call), read_path(call, "file")));
}

static void fit(Call *call) {
    const Array points = read_points(call, "points", ANY);
    const double *normals = read_matrix(call, "Normals", points.rows, points.columns).values;
    const double *weights = read_vector(call, "Weights", points.rows).values;
    const char *name = read_text(call, "Kind");
    const int32_t kind = !name || strcmp(name, "auto") == 0
                             ? ZL_PRIMITIVE_NONE
                             : read_choice(call, "Kind", primitive_choices, ZL_PRIMITIVE_NONE);

    zl_fit_options **options = &temporary(call, FIT_OPTIONS)->fit_options;
    const int32_t loss = read_choice(call, "Loss", loss_choices, ZL_LOSS_SQUARED);
    check(call, zl_fit_options_new(options));
    check(call, zl_fit_options_set_control(*options, read_control(call)));
    check(call, zl_fit_options_set_loss(*options, loss, read_number(call, "LossScale", 0)));
    check(call, zl_fit_options_set_tolerance(*options, read_number(call, "Tolerance", 0)));

    zl_primitive **made = &put_object(call, PRIMITIVE)->primitive;
    check(call, zl_fit_primitive(points.values, normals, weights, points.rows, points.columns, kind,
                                 *options, made));
    double *rms = put_real(call, "RmsDistance");
    double *largest = put_real(call, "MaxDistance");
    double *form_error = put_real(call, "FormError");
    size_t *outliers = put_count(call, "Outliers");
    int32_t *converged = put_flag(call, "Converged");
    check(call, zl_primitive_report(*made, rms, largest, form_error, outliers, converged));
    Result *covariance = put(call, "Covariance", REAL, PARAMETERS, PARAMETERS);
    check(call, zl_primitive_covariance(*made, NULL, 0, ROOM(covariance)));
    PUT_SIZED(call, "Warnings", TEXT, 1, zl_primitive_warnings, *made);
}

static void deviations(Call *call) {
    size_t dimension = 0;
    const zl_primitive *primitive = read_primitive(call, &dimension);
    double numbers[PARAMETERS];
    check(call, zl_primitive_covariance(primitive, numbers, PARAMETERS, NULL, 0));
    put_fields(call, numbers, dimension);
}

static void recognize(Call *call) {
    const Shape shape = read_shape(call);
    zl_recognition **made = &put_object(call, RECOGNITION)->recognition;
    check(call, zl_parametric_recognize(shape.handle, read_number(call, "Tolerance", 0),
                                        read_control(call), made));
    Result *kinds = put_choices(call, "Kind", primitive_choices, shape.patch_count);
    Result *errors = put(call, "Error", REAL, shape.patch_count, 1);
    Result *reversed = put(call, "IsReversed", FLAG, shape.patch_count, 1);
    check(call, zl_recognition_patches(*made, ROOM(kinds), ROOM(errors), ROOM(reversed)));
}

static void recognized(Call *call) {
    const zl_recognition *recognition = read_object(call, "recognition", RECOGNITION).recognition;
    check(call, zl_recognition_primitive(recognition, read_index(call, "patch", SIZE_MAX),
                                         &put_object(call, PRIMITIVE)->primitive));
}

const Command primitive_commands[] = {
    {"primitive_new", make, "kind", "Origin Axis Radius MinorRadius Angle Sheet"},
    {"primitive_parameters", parameters, "primitive", ""},
    {"primitive_distance", distance, "primitive points", CONTROL_OPTIONS},
    {"primitive_implicit", implicit, "primitive", ""},
    {"primitive_move", move, "primitive", "Matrix Shift"},
    {"primitive_picture", picture, "primitive file", "Points Bounds View Title" CONTROL_OPTIONS},
    {"primitive_fit", fit, "points",
     "Kind Normals Weights Tolerance Loss LossScale" CONTROL_OPTIONS},
    {"primitive_deviations", deviations, "primitive", ""},
    {"parametric_recognize", recognize, "shape", "Tolerance" CONTROL_OPTIONS},
    {"recognition_primitive", recognized, "recognition patch", ""},
    {0},
};
