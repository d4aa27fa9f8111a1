#include <stdio.h>

#include "check.h"

static int32_t parse(const char *text, const char *columns, int32_t decimal, zl_points **points) {
    return zl_points_from_buffer((const uint8_t *)text, strlen(text), columns, decimal, 0, NULL,
                                 points);
}

TEST(points_with_normals_and_weights_from_a_spreadsheet) {
    const char *text = "Survey\r\nY;X;nx;ny;Weight\r\n2,5;1;0;1;3\r\n4;-0,5;1;0;7\r\n";
    double coordinates[4] = {0}, normals[4], weights[2];
    size_t count, dimension;
    int32_t has_normals, has_weights;
    char notes[256];
    zl_points *points;
    if (!CHECK_OK(parse(text, NULL, ZL_DECIMAL_AUTO, &points))) return;
    CHECK_OK(zl_points_size(points, &count, &dimension, &has_normals, &has_weights));
    CHECK(count == 2 && dimension == 2 && has_normals && has_weights);
    CHECK_FAILS(zl_points_values(points, coordinates, 4, normals, 4, weights, 1),
                ZL_ERROR_BUFFER_TOO_SMALL, "weights");
    CHECK(coordinates[0] == 0);
    CHECK_OK(zl_points_values(points, coordinates, 4, normals, 4, weights, 2));
    CHECK(coordinates[0] == 1 && coordinates[1] == 2.5 && coordinates[2] == -0.5);
    CHECK(normals[1] == 1 && weights[1] == 7);
    CHECK_OK(zl_points_notes(points, notes, sizeof notes, NULL));
    CHECK(strstr(notes, "Survey") != NULL);
    zl_points_free(points);
}

TEST(points_from_a_path_with_chosen_columns) {
    const char *path = check_scratch_path("points.xyz");
    double values[4];
    zl_points *points;
    FILE *file = fopen(path, "w");
    if (!CHECK(file != NULL)) return;
    fputs("0 0\n1 2 9\n3 4 9\n", file);
    fclose(file);
    CHECK_OK(zl_points_load(path, "x,y", ZL_DECIMAL_POINT, 1, NULL, &points));
    CHECK_OK(zl_points_values(points, values, 4, NULL, 0, NULL, 0));
    CHECK(values[2] == 3 && values[3] == 4);
    CHECK_FAILS(zl_points_values(points, NULL, 0, values, 4, NULL, 0), ZL_ERROR_UNAVAILABLE,
                "normals");
    zl_points_free(points);
    remove(path);
    CHECK_FAILS(zl_points_load(path, NULL, 0, 0, NULL, &points), ZL_ERROR_IO, "points.xyz");
    CHECK(points == NULL);
}

TEST(points_refuse_what_is_ambiguous_or_malformed) {
    zl_points *points;
    CHECK_FAILS(parse("1,234;5\n", NULL, ZL_DECIMAL_AUTO, &points), ZL_ERROR_AMBIGUOUS, "line 1");
    CHECK_FAILS(parse("1,2\n3,?\n", NULL, 0, &points), ZL_ERROR_PARSE, "line 2");
    CHECK_FAILS(parse("1,2\n", "x,q", 0, &points), ZL_ERROR_INVALID_ARGUMENT, "columns");
    CHECK_FAILS(parse("1,2\n", NULL, 3, &points), ZL_ERROR_INVALID_ARGUMENT, "decimal");
    CHECK_FAILS(parse("", NULL, 0, &points), ZL_ERROR_PARSE, "empty");
    CHECK_FAILS(zl_points_size(NULL, NULL, NULL, NULL, NULL), ZL_ERROR_NULL_POINTER, "points");
    zl_points_free(NULL);
}

TEST(points_skip_invalid_rows_and_sample_faces) {
    const char *depths = "1 2 3\nnan nan nan\n4 5 6\n";
    const char *triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    size_t count, skipped, faces;
    double normals[3 * 7];
    zl_points *points;
    CHECK_FAILS(parse(depths, NULL, 0, &points), ZL_ERROR_NOT_FINITE, "line 2");
    CHECK_OK(zl_points_from_buffer_with((const uint8_t *)depths, strlen(depths), NULL, 0, 0, 1, 0,
                                        NULL, &points));
    CHECK_OK(zl_points_size(points, &count, NULL, NULL, NULL));
    CHECK_OK(zl_points_report(points, &skipped, &faces));
    CHECK(count == 2 && skipped == 1 && faces == 0);
    zl_points_free(points);

    CHECK_OK(zl_points_from_buffer_with((const uint8_t *)triangle, strlen(triangle), NULL, 0, 0, 0,
                                        7, NULL, &points));
    CHECK_OK(zl_points_values(points, NULL, 0, normals, 3 * 7, NULL, 0));
    CHECK(normals[3 * 6] == 0 && normals[3 * 6 + 2] == 1);
    zl_points_free(points);
}
