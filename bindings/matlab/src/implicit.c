/* Makes implicit models from one another, and reads what they hold. */
#include "gateway.h"

Model read_model(Call *call) {
    Model model = {read_object(call, "model", IMPLICIT).implicit, 0};
    check(call, zl_implicit_dimension(model.handle, &model.dimension));
    return model;
}

static void from_coefficients(Call *call) {
    const Array exponents = read_points(call, "exponents", ANY);
    const size_t count = exponents.rows, dimension = exponents.columns;
    check(call,
          zl_implicit_from_coefficients(as_counts(call, "exponents", exponents),
                                        read_vector(call, "coefficients", count).values, count,
                                        dimension, read_vector(call, "Origin", dimension).values,
                                        read_matrix(call, "Matrix", dimension, dimension).values,
                                        &put_object(call, IMPLICIT)->implicit));
}

static void transform(Call *call) {
    const Model model = read_model(call);
    const double *matrix = read_matrix(call, "Matrix", model.dimension, model.dimension).values;
    const double *shift = read_vector(call, "Shift", model.dimension).values;
    check(call, zl_implicit_transform(model.handle, matrix, shift, read_control(call),
                                      &put_object(call, IMPLICIT)->implicit));
}

static void equation(Call *call) {
    const Model model = read_model(call);
    size_t count = 0;
    check(call, zl_implicit_equation_count(model.handle, &count));
    check(call, zl_implicit_equation(model.handle, read_index(call, "index", count),
                                     &put_object(call, IMPLICIT)->implicit));
}

static void size(Call *call) {
    const Model model = read_model(call);
    *put_count(call, "Dimension") = model.dimension;
    check(call, zl_implicit_degree(model.handle, put_count(call, "Degree")));
    check(call, zl_implicit_equation_count(model.handle, put_count(call, "EquationCount")));
}

static void frame(Call *call) {
    const Model model = read_model(call);
    Result *origin = put(call, "Origin", REAL, 1, model.dimension);
    Result *matrix = put(call, "Matrix", REAL, model.dimension, model.dimension);
    check(call, zl_implicit_frame(model.handle, ROOM(origin), ROOM(matrix)));
}

static void extent(Call *call) {
    const Model model = read_model(call);
    Result *box = put(call, NULL, BOX, 2, model.dimension);
    check_or_empty(call, zl_implicit_extent(model.handle, ROOM(box)));
}

static void coefficients(Call *call) {
    const Model model = read_model(call);
    const int32_t system =
        read_choice(call, "Coordinates", coordinates_choices, ZL_COORDINATES_CALLER);
    size_t count = 0;
    check(call, zl_implicit_coefficients(model.handle, system, NULL, NULL, 0, NULL, 0, &count));
    Result *values = put(call, NULL, REAL, count, 1);
    Result *exponents = put(call, NULL, COUNT, count, model.dimension);
    check(call, zl_implicit_coefficients(model.handle, system, read_control(call), ROOM(exponents),
                                         ROOM(values), NULL));
}

static void exact(Call *call) {
    const Model model = read_model(call);
    PUT_SIZED(call, NULL, TEXT, 1, zl_implicit_exact_coefficients, model.handle);
    PUT_SIZED(call, NULL, COUNT, model.dimension, zl_implicit_exact_exponents, model.handle);
}

static void is_exact(Call *call) {
    const Model model = read_model(call);
    size_t needed = 0;
    const bool found = available(call, zl_implicit_exact_exponents(model.handle, NULL, 0, &needed));
    *put_flag(call, NULL) = found;
}

static void report(Call *call) {
    static const Choice texts[] = {{"Method", ZL_REPORT_METHOD},
                                   {"StopReason", ZL_REPORT_STOP_REASON},
                                   {"Warnings", ZL_REPORT_WARNINGS},
                                   {"Parameters", ZL_REPORT_PARAMETERS},
                                   {0}};
    static const Choice numbers[] = {{"Converged", ZL_REPORT_CONVERGED},
                                     {"Iterations", ZL_REPORT_ITERATIONS},
                                     {"RmsDistance", ZL_REPORT_RMS_DISTANCE},
                                     {"MaxDistance", ZL_REPORT_MAX_DISTANCE},
                                     {"Rank", ZL_REPORT_RANK},
                                     {"KernelDimension", ZL_REPORT_KERNEL_DIMENSION},
                                     {"Gap", ZL_REPORT_GAP},
                                     {"RmsReverseDistance", ZL_REPORT_RMS_REVERSE_DISTANCE},
                                     {"MaxReverseDistance", ZL_REPORT_MAX_REVERSE_DISTANCE},
                                     {"UnsupportedShare", ZL_REPORT_UNSUPPORTED_SHARE},
                                     {"Outliers", ZL_REPORT_OUTLIERS},
                                     {0}};
    const Model model = read_model(call);
    for (const Choice *field = texts; field->name; field++) {
        PUT_SIZED(call, field->name, TEXT, 1, zl_implicit_report_text, model.handle, field->code);
    }
    for (const Choice *field = numbers; field->name; field++) {
        Result *number = put(call, field->name, REAL, 1, 1);
        if (!available(call, zl_implicit_report_number(model.handle, field->code, number->data))) {
            number->rows = number->columns = 0;
        }
    }
    PUT_SIZED(call, "Support", COUNT, model.dimension, zl_implicit_support, model.handle);
    PUT_SIZED(call, "Window", REAL, 2, zl_implicit_report_list, model.handle, ZL_REPORT_WINDOW);
    PUT_SIZED(call, "CentreSd", REAL, model.dimension, zl_implicit_report_list, model.handle,
              ZL_REPORT_CENTRE_SD);
    PUT_SIZED(call, "SemiAxesSd", REAL, model.dimension, zl_implicit_report_list, model.handle,
              ZL_REPORT_SEMI_AXES_SD);
}

static void formula(Call *call) {
    const Model model = read_model(call);
    const int32_t syntax = read_choice(call, "Syntax", syntax_choices, ZL_SYNTAX_PORTABLE);
    const int32_t system =
        read_choice(call, "Coordinates", coordinates_choices, ZL_COORDINATES_LOCAL);
    const zl_control *control = read_control(call);
    PUT_SIZED(call, NULL, TEXT, 1, zl_implicit_formula, model.handle, syntax, system, control);
}

static void source_code(Call *call) {
    const Model model = read_model(call);
    const int32_t language = read_choice(call, "language", language_choices, 0);
    const char *name = given(call, "Name") ? read_text(call, "Name") : "shape";
    const zl_control *control = read_control(call);
    PUT_SIZED(call, NULL, TEXT, 1, zl_implicit_source_code, model.handle, language, name, control);
}

static void verify(Call *call) {
    const Model model = read_model(call);
    Result *shape = put_choices(call, NULL, shape_choices, 1);
    check(call, zl_implicit_verify(model.handle, read_control(call), shape->data));
}

static void certificate(Call *call) {
    const Model model = read_model(call);
    Result *shape = put_choices(call, NULL, shape_choices, 1);
    check(call, zl_implicit_certificate(model.handle, shape->data, put_count(call, NULL)));
}

static void certificate_square(Call *call) {
    const Model model = read_model(call);
    size_t count = 0, order = 0, width = 0;
    check(call, zl_implicit_certificate(model.handle, NULL, &count));
    const size_t index = read_index(call, "index", count);
    check(call,
          zl_implicit_certificate_square(model.handle, index, &order, &width, NULL, 0, NULL, 0));
    Result *exponents = put(call, "Exponents", COUNT, order, width);
    Result *gram = put(call, "Gram", REAL, order, order);
    check(call, zl_implicit_certificate_square(model.handle, index, NULL, NULL, ROOM(exponents),
                                               ROOM(gram)));
}

typedef int32_t EllipsoidReader(const zl_implicit *, double *, size_t, double *, size_t, double *,
                                size_t);

static void put_ellipsoid(Call *call, EllipsoidReader *reader) {
    const Model model = read_model(call);
    Result *centre = put(call, "Centre", REAL, 1, model.dimension);
    Result *semi_axes = put(call, "SemiAxes", REAL, 1, model.dimension);
    Result *directions = put(call, "Directions", REAL, model.dimension, model.dimension);
    check_or_empty(call, reader(model.handle, ROOM(centre), ROOM(semi_axes), ROOM(directions)));
}

static void ellipsoid(Call *call) { put_ellipsoid(call, zl_implicit_ellipsoid); }
static void enclosure(Call *call) { put_ellipsoid(call, zl_implicit_enclosure); }

const Command implicit_commands[] = {
    {"implicit_size", size, "model", ""},
    {"implicit_from_coefficients", from_coefficients, "exponents coefficients", "Origin Matrix"},
    {"implicit_transform", transform, "model", "Matrix Shift" CONTROL_OPTIONS},
    {"implicit_equation", equation, "model index", ""},
    {"implicit_frame", frame, "model", ""},
    {"implicit_extent", extent, "model", ""},
    {"implicit_coefficients", coefficients, "model", "Coordinates" CONTROL_OPTIONS},
    {"implicit_exact", exact, "model", ""},
    {"implicit_is_exact", is_exact, "model", ""},
    {"implicit_report", report, "model", ""},
    {"implicit_formula", formula, "model", "Syntax Coordinates" CONTROL_OPTIONS},
    {"implicit_source_code", source_code, "model language", "Name" CONTROL_OPTIONS},
    {"implicit_verify", verify, "model", CONTROL_OPTIONS},
    {"implicit_certificate", certificate, "model", ""},
    {"implicit_certificate_square", certificate_square, "model index", ""},
    {"implicit_ellipsoid", ellipsoid, "model", ""},
    {"implicit_enclosure", enclosure, "model", ""},
    {0},
};
