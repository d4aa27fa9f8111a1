/* Point files whose invalid rows are skipped, and meshes whose faces are sampled. */
#include <string.h>

#include "exports.h"
#include "harness.h"

static const char tetrahedron[] =
    "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n";

CATALOGUE(point_files) {
    const char *depths = "1 2 3\nnan nan nan\n4 5 6\n";
    subject = "point files";
    write_file("tetrahedron.obj", tetrahedron, strlen(tetrahedron));
    keep_and_read(add_points_load_with("tetrahedron.obj", NULL, ZL_DECIMAL_AUTO, 0, 0, 20));
    add_points_from_buffer_with(guarded_copy(depths, strlen(depths)), strlen(depths), NULL,
                                ZL_DECIMAL_AUTO, 0, 1, 0);
}

LIMITS(face_samples) {
    const Call *call = add_points_from_buffer_with(
        (const uint8_t *)tetrahedron, strlen(tetrahedron), NULL, ZL_DECIMAL_AUTO, 0, 0, SIZE_MAX);
    expect_status(call, ZL_ERROR_LIMIT_EXCEEDED, "face_samples");
}
