#include <stdio.h>

#include "check.h"

static zl_representation *folium_from_samples(const zl_representation_options *options) {
    double parameters[20], points[40];
    zl_representation *folium;
    for (int k = 0; k < 20; k++) {
        double t = parameters[k] = k / 4.0;
        points[2 * k] = 3 * t / (t * t * t + 1);
        points[2 * k + 1] = t * points[2 * k];
    }
    CHECK_FAILS(zl_representation_from_samples(points, 5, 2, parameters, 1, options, &folium),
                ZL_ERROR_DEGENERATE, "too few samples");
    CHECK_OK(zl_representation_from_samples(points, 20, 2, parameters, 1, options, &folium));
    return folium;
}

TEST(syzygy_folium_ranks_survive_saving) {
    const double points[] = {3, 3, 1.5, 1.5, 0, 0};
    const char *path = check_scratch_path("folium.json");
    zl_representation *folium = folium_from_samples(NULL);
    size_t degree, nu, ranks[3], count = 0, mu[2];
    int32_t contained[3], flags[2];
    double t[2], basis[2][3][4];
    CHECK_OK(zl_representation_save(folium, path));
    zl_representation_free(folium);
    CHECK_OK(zl_representation_load(path, &folium));
    remove(path);
    CHECK_OK(zl_representation_report(folium, NULL, &degree, 1, &nu, 1, NULL, NULL, NULL));
    CHECK(degree == 3 && nu == 2);
    CHECK_OK(zl_representation_ranks(folium, points, 3, 0, NULL, ranks, 3, NULL, 0, NULL, 0));
    CHECK(ranks[0] == 3 && ranks[1] == 2 && ranks[2] == 1);
    CHECK_OK(zl_representation_contains(folium, points, 3, 0, NULL, contained, 3));
    CHECK(!contained[0] && contained[1] && contained[2]);
    CHECK_FAILS(zl_representation_invert(folium, points + 4, 0, t, 1, NULL, 0, &count),
                ZL_ERROR_BUFFER_TOO_SMALL, "parameters");
    CHECK(count == 2);
    CHECK_OK(zl_representation_invert(folium, points + 2, 0, t, 2, flags, 2, &count));
    CHECK(count == 1 && flags[0] == (ZL_PREIMAGE_IN_DOMAIN | ZL_PREIMAGE_ISOLATED));
    CHECK_NEAR(t[0], 1, 1e-12);
    CHECK_OK(zl_representation_mu_basis(folium, ZL_SYZYGY_BASIS_POWER, NULL, mu, 2,
                                        &basis[0][0][0], 24));
    CHECK(mu[0] == 1 && mu[1] == 2);
    CHECK_NEAR(basis[0][0][1] / basis[0][1][0], -1, 1e-11);
    zl_representation_free(folium);
}

TEST(syzygy_of_degree_one_is_y_minus_t_x) {
    zl_representation_options *options;
    zl_representation *folium;
    double syzygy[6], matrices[6], matrix[2], variables[3];
    size_t rows, columns;
    CHECK_OK(zl_representation_options_new(&options));
    CHECK_OK(zl_representation_options_set_nu(options, (size_t[]){1}, 1));
    CHECK_OK(zl_representation_options_set_noise(options, 0));
    CHECK_OK(zl_representation_options_set_control(options, NULL));
    CHECK_FAILS(zl_representation_options_set_grading(options, 9), ZL_ERROR_INVALID_ARGUMENT,
                "ZL_GRADING");
    folium = folium_from_samples(options);
    zl_representation_options_free(options);
    CHECK_OK(zl_representation_size(folium, NULL, NULL, &rows, &columns, NULL));
    CHECK(rows == 2 && columns == 1);
    CHECK_OK(zl_representation_syzygies(folium, ZL_SYZYGY_BASIS_POWER, syzygy, 6));
    CHECK_OK(zl_representation_matrices(folium, ZL_SYZYGY_BASIS_POWER, matrices, 6));
    CHECK_NEAR(syzygy[1] / matrices[2], -1, 1e-11);
    CHECK_OK(
        zl_representation_matrix_at(folium, (double[]){2, 6}, ZL_SYZYGY_BASIS_POWER, matrix, 2));
    CHECK_NEAR(matrix[0] / matrix[1], -3, 1e-11);
    CHECK_OK(zl_representation_variables(folium, variables, 3));
    CHECK(variables[0] == 0 && variables[1] == 4.75 && variables[2] == 0);
    zl_representation_free(folium);
}

TEST(syzygy_lines_against_a_saddle) {
    zl_parametric *shape;
    zl_representation *saddle;
    uint8_t bytes[4096];
    double roots[4];
    size_t size;
    int32_t singular;
    CHECK_OK(zl_parametric_from_formulas("u", "v", "u*v", &shape));
    CHECK_OK(zl_representation_from_parametric(shape, NULL, &saddle));
    zl_parametric_free(shape);
    CHECK_OK(zl_representation_to_buffer(saddle, bytes, sizeof bytes, &size));
    zl_representation_free(saddle);
    CHECK_OK(zl_representation_from_buffer(bytes, size, &saddle));
    CHECK_OK(zl_representation_line_roots(saddle, (double[]){0, 0, 4}, (double[]){1, 1, 0}, NULL,
                                          roots, 4, &size, &singular));
    CHECK(size == 4 && !singular);
    CHECK_NEAR(roots[0], -2, 1e-13);
    CHECK_NEAR(roots[2], 2, 1e-13);
    CHECK_OK(zl_representation_line_roots(saddle, (double[]){2, 0, 0}, (double[]){0, 1, 2}, NULL,
                                          roots, 4, &size, &singular));
    CHECK(size == 0 && singular);
    zl_representation_free(saddle);
}
