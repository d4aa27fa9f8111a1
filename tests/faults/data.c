/* Inputs that the catalogues share. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "harness.h"

double *blob(size_t count, size_t dimension) {
    double *points = guarded(count * dimension * sizeof *points);
    const double golden_angle = M_PI * (3 - sqrt(5));
    for (size_t i = 0; i < count; i++) {
        double z = dimension == 2 ? 0 : 1 - (2.0 * i + 1) / count, ring = sqrt(1 - z * z);
        double angle = i * (dimension == 2 ? 2 * M_PI / count : golden_angle);
        double x = ring * cos(angle), y = ring * sin(angle), radius = 1 + 0.2 * x * y * (1 + y);
        double point[] = {1.3 * radius * x, radius * y, 0.8 * radius * z};
        memcpy(points + i * dimension, point, dimension * sizeof *point);
    }
    return points;
}

double *noise(size_t count) {
    unsigned short state[] = {1, 2, (unsigned short)count};
    double *numbers = guarded(count * sizeof *numbers);
    for (size_t i = 0; i < count; i++) numbers[i] = 2 * erand48(state) - 1;
    return numbers;
}

double *whole_numbers(size_t count) {
    double *numbers = noise(count);
    for (size_t i = 0; i < count; i++) numbers[i] = round(9 * numbers[i]);
    return numbers;
}

zl_parametric *bezier(size_t dimension, size_t degree, size_t parameter_count) {
    size_t count = pow(degree + 1, parameter_count);
    zl_parametric *shape;
    if (zl_parametric_from_bezier(whole_numbers(count * dimension), NULL, count, dimension,
                                  INDICES(degree, degree), parameter_count, &shape)) {
        abort();
    }
    return shape;
}

char *repeated(const char *start, const char *middle, size_t count, const char *end) {
    char *text = guarded(strlen(start) + count * strlen(middle) + strlen(end) + 1);
    char *next = stpcpy(text, start);
    while (count--) next = stpcpy(next, middle);
    strcpy(next, end);
    return text;
}

void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file)) abort();
}

uint8_t *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END)) abort();
    size_t size = ftell(file);
    uint8_t *bytes = guarded(size);
    rewind(file);
    if (fread(bytes, 1, size, file) != size || fclose(file)) abort();
    return bytes;
}

zl_fit_options *fit_options(int32_t shape, size_t degree) {
    zl_fit_options *options;
    if (zl_fit_options_new(&options) || zl_fit_options_set_shape(options, shape) ||
        zl_fit_options_set_degree(options, degree)) {
        abort();
    }
    return options;
}
