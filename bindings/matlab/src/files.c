/* Saved objects and point files. */
#include "gateway.h"

#define READERS(type, KIND)                                                                    \
    static void type##_load(Call *call) {                                                      \
        check(call, zl_##type##_load(read_path(call, "file"), &put_object(call, KIND)->type)); \
    }                                                                                          \
    static void type##_from_bytes(Call *call) {                                                \
        size_t size = 0;                                                                       \
        const uint8_t *bytes = read_bytes(call, "bytes", &size);                               \
        check(call, zl_##type##_from_buffer(bytes, size, &put_object(call, KIND)->type));      \
    }

#define WRITERS(type, KIND)                                               \
    static void type##_save(Call *call) {                                 \
        const zl_##type *object = read_object(call, "object", KIND).type; \
        check(call, zl_##type##_save(object, read_path(call, "file")));   \
    }                                                                     \
    static void type##_to_bytes(Call *call) {                             \
        const zl_##type *object = read_object(call, "object", KIND).type; \
        PUT_SIZED(call, NULL, BYTES, 1, zl_##type##_to_buffer, object);   \
    }

READERS(accumulator, ACCUMULATOR)
READERS(implicit, IMPLICIT)
READERS(parametric, PARAMETRIC)
READERS(representation, REPRESENTATION)
WRITERS(accumulator, ACCUMULATOR)
WRITERS(implicit, IMPLICIT)
WRITERS(representation, REPRESENTATION)

static void put_point_file(Call *call, const zl_points *file) {
    size_t count = 0, dimension = 0;
    int32_t has_normals = 0, has_weights = 0;
    check(call, zl_points_size(file, &count, &dimension, &has_normals, &has_weights));
    Result *points = put(call, NULL, REAL, count, dimension);
    Result *normals = put(call, NULL, REAL, has_normals ? count : 0, has_normals ? dimension : 0);
    Result *weights = put(call, NULL, REAL, has_weights ? count : 0, has_weights ? 1 : 0);
    if (!has_normals) normals->data = NULL;
    if (!has_weights) weights->data = NULL;
    check(call, zl_points_values(file, ROOM(points), ROOM(normals), ROOM(weights)));
    PUT_SIZED(call, NULL, TEXT, 1, zl_points_notes, file);
    size_t *skipped = put_count(call, "Skipped");
    check(call, zl_points_report(file, skipped, put_count(call, "UnsampledFaces")));
}

static void read_point_file(Call *call, const char *path, const uint8_t *bytes, size_t size) {
    const char *columns = read_text(call, "Columns");
    const int32_t decimal = read_choice(call, "Decimal", decimal_choices, ZL_DECIMAL_AUTO);
    const size_t skip = read_count(call, "SkipLines", 0);
    const int32_t skip_invalid = read_flag(call, "SkipInvalid");
    const size_t samples = read_count(call, "FaceSamples", 0);
    const zl_control *control = read_control(call);
    zl_points **file = &temporary(call, POINTS)->points;
    check(call, path ? zl_points_load_with(path, columns, decimal, skip, skip_invalid, samples,
                                           control, file)
                     : zl_points_from_buffer_with(bytes, size, columns, decimal, skip, skip_invalid,
                                                  samples, control, file));
    put_point_file(call, *file);
}

static void points_load(Call *call) { read_point_file(call, read_path(call, "file"), NULL, 0); }

static void points_from_bytes(Call *call) {
    size_t size = 0;
    const uint8_t *bytes = read_bytes(call, "bytes", &size);
    read_point_file(call, NULL, bytes, size);
}

#define POINT_FILE_OPTIONS "Columns Decimal SkipLines SkipInvalid FaceSamples" CONTROL_OPTIONS

const Command file_commands[] = {
    {"accumulator_load", accumulator_load, "file", ""},
    {"accumulator_from_bytes", accumulator_from_bytes, "bytes", ""},
    {"accumulator_save", accumulator_save, "object file", ""},
    {"accumulator_to_bytes", accumulator_to_bytes, "object", ""},
    {"implicit_load", implicit_load, "file", ""},
    {"implicit_from_bytes", implicit_from_bytes, "bytes", ""},
    {"implicit_save", implicit_save, "object file", ""},
    {"implicit_to_bytes", implicit_to_bytes, "object", ""},
    {"parametric_load", parametric_load, "file", ""},
    {"parametric_from_bytes", parametric_from_bytes, "bytes", ""},
    {"points_load", points_load, "file", POINT_FILE_OPTIONS},
    {"points_from_bytes", points_from_bytes, "bytes", POINT_FILE_OPTIONS},
    {"representation_load", representation_load, "file", ""},
    {"representation_from_bytes", representation_from_bytes, "bytes", ""},
    {"representation_save", representation_save, "object file", ""},
    {"representation_to_bytes", representation_to_bytes, "object", ""},
    {0},
};
