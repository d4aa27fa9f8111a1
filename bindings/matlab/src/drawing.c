/* Polylines, meshes and pictures. */
#include "gateway.h"

static void contours(Call *call) {
    const Model model = read_model(call);
    const char *path = read_path(call, "File");
    zl_contours **lines = &temporary(call, CONTOURS)->contours;
    check(call, zl_implicit_contours(model.handle, read_bounds(call, model.dimension),
                                     read_number(call, "Tolerance", 0), read_control(call), lines));
    if (path) check(call, zl_contours_save(*lines, path));

    size_t vertex_count = 0, line_count = 0, dimension = 0;
    check(call, zl_contours_size(*lines, &vertex_count, &line_count, &dimension));
    Result *vertices = put(call, NULL, REAL, vertex_count, dimension);
    Result *counts = put(call, NULL, COUNT, line_count, 1);
    Result *closed = put(call, NULL, FLAG, line_count, 1);
    check(call, zl_contours_polylines(*lines, ROOM(vertices), ROOM(counts), ROOM(closed)));
    double *tolerance = put_real(call, "Tolerance");
    check(call, zl_contours_report(*lines, tolerance, put_flag(call, "IsCertified")));
}

static void mesh(Call *call) {
    const Model model = read_model(call);
    const char *path = read_path(call, "File");
    zl_mesh **made = &temporary(call, MESH)->mesh;
    check(call, zl_implicit_mesh(model.handle, read_bounds(call, model.dimension),
                                 read_number(call, "Tolerance", 0), read_control(call), made));
    if (path) check(call, zl_mesh_save(*made, path));

    size_t vertex_count = 0, triangle_count = 0;
    check(call, zl_mesh_size(*made, &vertex_count, &triangle_count));
    Result *triangles = put(call, NULL, INDEX, triangle_count, 3);
    Result *vertices = put(call, NULL, REAL, vertex_count, 3);
    Result *normals = put(call, NULL, REAL, vertex_count, 3);
    check(call, zl_mesh_triangles(*made, ROOM(vertices), ROOM(normals), ROOM(triangles)));
    double *tolerance = put_real(call, "Tolerance");
    int32_t *closed = put_flag(call, "IsClosed");
    check(call, zl_mesh_report(*made, tolerance, closed, put_flag(call, "IsCertified")));
}

static void picture(Call *call) {
    const Model model = read_model(call);
    const Array points = read_points(call, "Points", model.dimension);
    check(call,
          zl_implicit_plot(model.handle, points.values, points.rows,
                           read_bounds(call, model.dimension), read_vector(call, "View", 2).values,
                           read_text(call, "Title"), read_control(call), read_path(call, "file")));
}

const Command drawing_commands[] = {
    {"implicit_contours", contours, "model", "Bounds Tolerance File" CONTROL_OPTIONS},
    {"implicit_mesh", mesh, "model", "Bounds Tolerance File" CONTROL_OPTIONS},
    {"implicit_picture", picture, "model file", "Points Bounds View Title" CONTROL_OPTIONS},
    {0},
};
