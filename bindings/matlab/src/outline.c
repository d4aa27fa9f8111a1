/* Fourier outlines. */
#include "gateway.h"

static const zl_outline *read_outline(Call *call) {
    return read_object(call, "outline", OUTLINE).outline;
}

static void from_points(Call *call) {
    const Array points = read_points(call, "points", 2);
    if (!given(call, "Harmonics") == !given(call, "Tolerance")) {
        REFUSE(call, "give either 'Harmonics' or 'Tolerance'");
    }
    const zl_control *control = read_control(call);
    zl_outline **outline = &put_object(call, OUTLINE)->outline;
    if (given(call, "Harmonics")) {
        const size_t harmonics = read_count(call, "Harmonics", 0);
        check(call,
              zl_outline_from_points(points.values, points.rows, harmonics, control, outline));
    } else {
        const double tolerance = read_number(call, "Tolerance", 0);
        check(call,
              zl_outline_from_tolerance(points.values, points.rows, tolerance, control, outline));
    }
}

static void from_descriptors(Call *call) {
    const Array rows = read_matrix(call, "descriptors", ANY, 4);
    check(call,
          zl_outline_from_descriptors(rows.values, rows.rows, read_vector(call, "Centre", 2).values,
                                      &put_object(call, OUTLINE)->outline));
}

static void from_model(Call *call) {
    check(call, zl_implicit_outline(read_model(call).handle, &put_object(call, OUTLINE)->outline));
}

static void descriptors(Call *call) {
    const zl_outline *outline = read_outline(call);
    size_t *harmonics = put_count(call, "Harmonics");
    check(call, zl_outline_harmonics(outline, harmonics));
    Result *rows = put(call, "Descriptors", REAL, *harmonics, 4);
    Result *centre = put(call, "Centre", REAL, 1, 2);
    check(call, zl_outline_descriptors(outline, ROOM(rows), ROOM(centre)));
}

static void evaluate(Call *call) {
    const Array t = read_vector(call, "t", ANY);
    Result *points = put(call, NULL, REAL, t.rows, 2);
    check(call, zl_outline_evaluate(read_outline(call), t.values, t.rows, read_control(call),
                                    ROOM(points)));
}

static void implicitize(Call *call) {
    const int32_t method = read_choice(call, "Method", outline_choices, ZL_OUTLINE_DETERMINANT);
    check(call, zl_outline_implicitize(read_outline(call), method, read_control(call),
                                       &put_object(call, IMPLICIT)->implicit));
}

const Command outline_commands[] = {
    {"outline_from_points", from_points, "points", "Harmonics Tolerance" CONTROL_OPTIONS},
    {"outline_from_descriptors", from_descriptors, "descriptors", "Centre"},
    {"outline_from_model", from_model, "model", ""},
    {"outline_descriptors", descriptors, "outline", ""},
    {"outline_evaluate", evaluate, "outline t", CONTROL_OPTIONS},
    {"outline_implicitize", implicitize, "outline", "Method" CONTROL_OPTIONS},
    {0},
};
