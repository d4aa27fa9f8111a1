/* Trimmed faces and solids. hits.c has their rays. */
#include "gateway.h"

static const zl_solid *read_solid(Call *call) { return read_object(call, "solid", SOLID).solid; }

static zl_solid **put_solid(Call *call) { return &put_object(call, SOLID)->solid; }

/* The number of objects in an argument that is one object, a cell of them, or left out. */
static size_t count_of(const mxArray *objects) {
    if (!objects) return 0;
    return mxIsCell(objects) ? mxGetNumberOfElements(objects) : 1;
}

static const mxArray *entry_of(const mxArray *objects, size_t index) {
    return mxIsCell(objects) ? mxGetCell(objects, (mwIndex)index) : objects;
}

static const zl_parametric **read_loops(Call *call, size_t *count) {
    const mxArray *objects = given(call, "Loops");
    *count = count_of(objects);
    const zl_parametric **loops = scratch(call, *count, sizeof *loops);
    for (size_t k = 0; k < *count; k++) {
        loops[k] = look_up(call, entry_of(objects, k), "each loop", PARAMETRIC).parametric;
    }
    return loops;
}

static void face_from_primitive(Call *call) {
    const zl_primitive *surface = read_object(call, "surface", PRIMITIVE).primitive;
    size_t count = 0;
    const zl_parametric **loops = read_loops(call, &count);
    check(call,
          zl_face_from_primitive(surface, read_matrix(call, "Axes", 3, 3).values, loops, count,
                                 read_flag(call, "Reversed"), &put_object(call, FACE)->face));
}

static void face_from_parametric(Call *call) {
    const zl_parametric *surface = read_object(call, "surface", PARAMETRIC).parametric;
    size_t count = 0;
    const zl_parametric **loops = read_loops(call, &count);
    check(call, zl_face_from_parametric(surface, loops, count, read_flag(call, "Reversed"),
                                        &put_object(call, FACE)->face));
}

static void from_faces(Call *call) {
    const mxArray *objects = given(call, "faces");
    const size_t count = count_of(objects);
    const zl_face **faces = scratch(call, count, sizeof *faces);
    for (size_t k = 0; k < count; k++) {
        faces[k] = look_up(call, entry_of(objects, k), "each face", FACE).face;
    }
    check(call, zl_solid_from_faces(faces, count, read_number(call, "Tolerance", 0),
                                    read_number(call, "MaxTolerance", 0), read_flag(call, "Open"),
                                    read_control(call), put_solid(call)));
}

static void load(Call *call) {
    check(call, zl_solid_load(read_path(call, "file"), read_control(call), put_solid(call)));
}

static void from_bytes(Call *call) {
    size_t size = 0;
    const uint8_t *bytes = read_bytes(call, "bytes", &size);
    check(call, zl_solid_from_buffer(bytes, size, read_control(call), put_solid(call)));
}

static void save(Call *call) {
    check(call, zl_solid_save(read_solid(call), read_path(call, "file")));
}

static void to_bytes(Call *call) {
    const zl_solid *solid = read_solid(call);
    PUT_SIZED(call, NULL, BYTES, 1, zl_solid_to_buffer, solid);
}

static void move(Call *call) {
    check(call,
          zl_solid_move(read_solid(call), read_matrix(call, "Matrix", 3, 3).values,
                        read_vector(call, "Shift", 3).values, read_control(call), put_solid(call)));
}

static void size(Call *call) {
    size_t *faces = put_count(call, "FaceCount");
    size_t *implicit_faces = put_count(call, "ImplicitFaceCount");
    int32_t *closed = put_flag(call, "IsClosed");
    double *tolerance = put_real(call, "Tolerance");
    Result *bounds = put(call, "Bounds", BOX, 2, 3);
    check(call,
          zl_solid_size(read_solid(call), faces, implicit_faces, closed, tolerance, ROOM(bounds)));
}

static void sides(Call *call) {
    const Array points = read_points(call, "points", 3);
    Result *signs = put(call, NULL, INTEGER, points.rows, 1);
    check(call, zl_solid_sides(read_solid(call), points.values, points.rows, read_control(call),
                               ROOM(signs)));
}

static void distances(Call *call) {
    const Array points = read_points(call, "points", 3);
    Result *lengths = put(call, NULL, REAL, points.rows, 1);
    Result *feet = put(call, NULL, REAL, points.rows, 3);
    Result *faces = put(call, NULL, INDEX, points.rows, 1);
    Result *parameters = put(call, NULL, REAL, points.rows, 2);
    check(call, zl_solid_distances(read_solid(call), points.values, points.rows, read_control(call),
                                   ROOM(lengths), ROOM(feet), ROOM(faces), ROOM(parameters)));
}

static void section(Call *call) {
    check(call,
          zl_solid_section(read_solid(call), read_vector(call, "point", 3).values,
                           read_vector(call, "normal", 3).values, read_number(call, "Tolerance", 0),
                           read_number(call, "ChordTolerance", 0), read_control(call),
                           &put_object(call, SECTION)->section));
}

static void measures(Call *call) {
    double *area = put_real(call, "Area");
    double *volume = put_real(call, "Volume");
    Result *centroid = put(call, "Centroid", REAL, 1, 3);
    double *error = put_real(call, "RelativeError");
    check(call, zl_solid_measures(read_solid(call), read_control(call), area, volume,
                                  ROOM(centroid), error));
}

static void picture(Call *call) {
    const Array points = read_points(call, "Points", 3);
    check(call, zl_solid_plot(read_solid(call), points.values, points.rows, read_bounds(call, 3),
                              read_vector(call, "View", 2).values, read_text(call, "Title"),
                              read_control(call), read_path(call, "file")));
}

const Command solid_commands[] = {
    {"face_from_primitive", face_from_primitive, "surface", "Loops Axes Reversed"},
    {"face_from_parametric", face_from_parametric, "surface", "Loops Reversed"},
    {"solid_from_faces", from_faces, "faces", "Tolerance MaxTolerance Open" CONTROL_OPTIONS},
    {"solid_load", load, "file", CONTROL_OPTIONS},
    {"solid_from_bytes", from_bytes, "bytes", CONTROL_OPTIONS},
    {"solid_save", save, "solid file", ""},
    {"solid_to_bytes", to_bytes, "solid", ""},
    {"solid_move", move, "solid", "Matrix Shift" CONTROL_OPTIONS},
    {"solid_size", size, "solid", ""},
    {"solid_sides", sides, "solid points", CONTROL_OPTIONS},
    {"solid_distances", distances, "solid points", CONTROL_OPTIONS},
    {"solid_section", section, "solid point normal", "Tolerance ChordTolerance" CONTROL_OPTIONS},
    {"solid_measures", measures, "solid", CONTROL_OPTIONS},
    {"solid_picture", picture, "solid file", "Points Bounds View Title" CONTROL_OPTIONS},
    {0},
};
