/* Surface against surface. */
#include "gateway.h"

#define SECTION_OPTIONS "Tolerance ChordTolerance Gap" CONTROL_OPTIONS

static void surface(Call *call) {
    const zl_parametric *shape = read_shape(call).handle;
    const zl_parametric *other = read_object(call, "other", PARAMETRIC).parametric;
    check(call, zl_parametric_intersect_surface(shape, other, read_number(call, "Tolerance", 0),
                                                read_number(call, "ChordTolerance", 0),
                                                read_number(call, "Gap", 0), read_control(call),
                                                &put_object(call, SECTION)->section));
}

static void implicit(Call *call) {
    const zl_parametric *shape = read_shape(call).handle;
    const zl_implicit *model = read_model(call).handle;
    check(call, zl_parametric_intersect_implicit(shape, model, read_number(call, "Tolerance", 0),
                                                 read_number(call, "ChordTolerance", 0),
                                                 read_number(call, "Gap", 0), read_control(call),
                                                 &put_object(call, SECTION)->section));
}

static void itself(Call *call) {
    const zl_parametric *shape = read_shape(call).handle;
    check(call, zl_parametric_self_intersections(shape, read_number(call, "Tolerance", 0),
                                                 read_number(call, "ChordTolerance", 0),
                                                 read_number(call, "Gap", 0), read_control(call),
                                                 &put_object(call, SECTION)->section));
}

/* All that a section holds, as flat arrays that zerolocus.Section divides. */
static void contents(Call *call) {
    const zl_section *section = read_object(call, "section", SECTION).section;
    size_t branches = 0, vertices = 0, splines = 0, controls = 0, junctions = 0, doubts = 0;
    check(call, zl_section_size(section, &branches, &vertices, &splines, &controls));
    check(call, zl_section_report(section, put_real(call, "Tolerance"), &junctions, &doubts));

    Result *kinds = put_choices(call, "Kinds", branch_choices, branches);
    Result *closed = put(call, "IsClosed", FLAG, branches, 1);
    Result *vertex_counts = put(call, "VertexCounts", COUNT, branches, 1);
    Result *spline_counts = put(call, "SplineCounts", COUNT, branches, 1);
    check(call, zl_section_branches(section, ROOM(kinds), ROOM(closed), ROOM(vertex_counts),
                                    ROOM(spline_counts)));

    Result *points = put(call, "Points", REAL, vertices, 3);
    Result *patches = put(call, "Patches", INDEX, vertices, 2);
    Result *parameters = put(call, "Parameters", REAL, vertices, 4);
    Result *marks = put(call, "IsJunction", FLAG, vertices, 1);
    check(call,
          zl_section_vertices(section, ROOM(points), ROOM(patches), ROOM(parameters), ROOM(marks)));

    Result *counts = put(call, "ControlCounts", COUNT, splines, 1);
    Result *spline_patches = put(call, "SplinePatches", INDEX, splines, 2);
    Result *knots = put(call, "Knots", REAL, controls + 4 * splines, 1);
    Result *control_points = put(call, "ControlPoints", REAL, controls, 3);
    Result *control_parameters = put(call, "ControlParameters", REAL, controls, 4);
    check(call, zl_section_splines(section, ROOM(counts), ROOM(spline_patches), ROOM(knots),
                                   ROOM(control_points), ROOM(control_parameters)));

    Result *crossings = put(call, "Junctions", REAL, junctions, 3);
    Result *doubt_patches = put(call, "DoubtPatches", INDEX, doubts, 2);
    Result *corners = put(call, "DoubtCorners", REAL, doubts, 6);
    check(call, zl_section_places(section, ROOM(crossings), ROOM(doubt_patches), ROOM(corners)));
}

static void picture(Call *call) {
    const zl_section *section = read_object(call, "section", SECTION).section;
    check(call,
          zl_section_plot(section, read_bounds(call, 3), read_vector(call, "View", 2).values,
                          read_text(call, "Title"), read_control(call), read_path(call, "file")));
}

const Command sections_commands[] = {
    {"parametric_intersect_surface", surface, "shape other", SECTION_OPTIONS},
    {"parametric_intersect_implicit", implicit, "shape model", SECTION_OPTIONS},
    {"parametric_self_intersections", itself, "shape", SECTION_OPTIONS},
    {"section_contents", contents, "section", ""},
    {"section_picture", picture, "section file", "Bounds View Title" CONTROL_OPTIONS},
    {0},
};
