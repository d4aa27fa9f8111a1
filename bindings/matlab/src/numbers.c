/* Reads numeric arguments, after checking their class, complexity, sparsity and size. */
#include <math.h>
#include <stdio.h>

#include "gateway.h"

#define LARGEST_EXACT_INTEGER (INT64_C(1) << 53)

static void require_real(Call *call, const mxArray *array, const char *name) {
    if (!mxIsNumeric(array) && !mxIsLogical(array)) {
        const char *found = mxIsStruct(array) ? "struct or object" : mxGetClassName(array);
        REFUSE(call, "%s must be numeric, not %s", name, found);
    }
    if (mxIsComplex(array)) REFUSE(call, "%s must be real, not complex", name);
    if (mxIsSparse(array)) REFUSE(call, "%s must not be sparse; convert it with full", name);
}

static double element(Call *call, const char *name, mxClassID type, const void *data, size_t k) {
    /* clang-format off */
    switch (type) {
        case mxDOUBLE_CLASS: return ((const double *)data)[k];
        case mxSINGLE_CLASS: return ((const float *)data)[k];
        case mxLOGICAL_CLASS: return ((const mxLogical *)data)[k];
        case mxINT8_CLASS: return ((const int8_t *)data)[k];
        case mxUINT8_CLASS: return ((const uint8_t *)data)[k];
        case mxINT16_CLASS: return ((const int16_t *)data)[k];
        case mxUINT16_CLASS: return ((const uint16_t *)data)[k];
        case mxINT32_CLASS: return ((const int32_t *)data)[k];
        case mxUINT32_CLASS: return ((const uint32_t *)data)[k];
        default: break;
    }
    /* clang-format on */
    if (type == mxINT64_CLASS || type == mxUINT64_CLASS) {
        const int64_t value = ((const int64_t *)data)[k];
        const int64_t least = type == mxINT64_CLASS ? -LARGEST_EXACT_INTEGER : 0;
        if (least <= value && value <= LARGEST_EXACT_INTEGER) return (double)value;
    }
    REFUSE(call, "%s(%zu) would be rounded as a double", name, k + 1);
}

static Array sizes_of(Call *call, const mxArray *array, const char *name, size_t max_dimensions) {
    require_real(call, array, name);
    const size_t dimensions = (size_t)mxGetNumberOfDimensions(array);
    if (dimensions > max_dimensions) {
        REFUSE(call, "%s has %zu dimensions; it may have %zu", name, dimensions, max_dimensions);
    }
    const mwSize *sizes = mxGetDimensions(array);
    return (Array){NULL, (size_t)sizes[0], (size_t)sizes[1], dimensions > 2 ? (size_t)sizes[2] : 1};
}

static Array read_reordered(Call *call, const char *name, size_t max_dimensions) {
    const mxArray *source = given(call, name);
    if (!source) return (Array){0};
    Array array = sizes_of(call, source, name, max_dimensions);
    const size_t count = mxGetNumberOfElements(source);
    double *next = scratch(call, count, sizeof *next);
    array.values = next;
    if (!count) return array;

    const mxClassID type = mxGetClassID(source);
    const void *data = mxGetData(source);
    for (size_t i = 0; i < array.rows; i++) {
        for (size_t j = 0; j < array.columns; j++) {
            for (size_t k = 0; k < array.pages; k++) {
                *next++ = element(call, name, type, data, i + array.rows * (j + array.columns * k));
            }
        }
    }
    return array;
}

Array read_array(Call *call, const char *name) { return read_reordered(call, name, 3); }

/* The library would refuse it too, but counting from 0. */
static void require_finite(Call *call, const char *name, double value, size_t row, size_t column) {
    if (isfinite(value)) return;
    fail(call, ZL_ERROR_NOT_FINITE, "%s(%zu,%zu) is not finite", name, row + 1, column + 1);
}

static const char *size_text(char text[static MAX_NAME], size_t size) {
    if (size == ANY) return "N";
    snprintf(text, MAX_NAME, "%zu", size);
    return text;
}

Array read_matrix(Call *call, const char *name, size_t rows, size_t columns) {
    Array matrix = read_reordered(call, name, 2);
    if (!matrix.values) return matrix;
    if (!matrix.rows && !matrix.columns && columns != ANY) matrix.columns = columns;
    if ((rows != ANY && matrix.rows != rows) || (columns != ANY && matrix.columns != columns)) {
        char height[MAX_NAME], width[MAX_NAME];
        REFUSE(call, "%s must be %s-by-%s, not %zu-by-%zu", name, size_text(height, rows),
               size_text(width, columns), matrix.rows, matrix.columns);
    }
    for (size_t i = 0; i < matrix.rows; i++) {
        for (size_t j = 0; j < matrix.columns; j++) {
            require_finite(call, name, matrix.values[i * matrix.columns + j], i, j);
        }
    }
    return matrix;
}

Array read_column_major(Call *call, const char *name) {
    const mxArray *source = given(call, name);
    Array matrix = sizes_of(call, source, name, 2);
    const size_t count = matrix.rows * matrix.columns;
    const mxClassID type = mxGetClassID(source);
    const void *data = count ? mxGetData(source) : NULL;
    matrix.values = data;
    if (type != mxDOUBLE_CLASS || !count) {
        double *copy = scratch(call, count, sizeof *copy);
        for (size_t k = 0; k < count; k++) copy[k] = element(call, name, type, data, k);
        matrix.values = copy;
    }
    for (size_t k = 0; k < count; k++) {
        require_finite(call, name, matrix.values[k], k % matrix.rows, k / matrix.rows);
    }
    return matrix;
}

Array read_points(Call *call, const char *name, size_t dimension) {
    const Array points = read_matrix(call, name, ANY, dimension);
    if (points.values && points.columns != 2 && points.columns != 3) {
        REFUSE(call, "%s must be N-by-2 or N-by-3, not %zu-by-%zu", name, points.rows,
               points.columns);
    }
    return points;
}

Array read_vector(Call *call, const char *name, size_t length) {
    const Array array = read_reordered(call, name, 2);
    if (!array.values) return array;
    const size_t count = array.rows * array.columns;
    if (array.rows > 1 && array.columns > 1) {
        REFUSE(call, "%s must be a vector, not %zu-by-%zu", name, array.rows, array.columns);
    }
    if (length != ANY && count != length) {
        REFUSE(call, "%s must have %zu element%s, not %zu", name, length, length == 1 ? "" : "s",
               count);
    }
    return (Array){array.values, count, 1, 1};
}

const double *read_bounds(Call *call, size_t dimension) {
    const double *limits = read_vector(call, "Bounds", 2 * dimension).values;
    if (!limits) return NULL;
    double *corners = scratch(call, 2 * dimension, sizeof *corners);
    for (size_t k = 0; k < 2 * dimension; k++) corners[k % 2 * dimension + k / 2] = limits[k];
    return corners;
}

double read_number(Call *call, const char *name, double fallback) {
    const double *value = read_vector(call, name, 1).values;
    return value ? *value : fallback;
}

static size_t whole(Call *call, const char *name, double value) {
    if (!(value >= 0 && value <= (double)LARGEST_EXACT_INTEGER && value == floor(value))) {
        REFUSE(call, "%s must be whole and not negative, but has %g", name, value);
    }
    return (size_t)value;
}

size_t read_count(Call *call, const char *name, size_t fallback) {
    return whole(call, name, read_number(call, name, (double)fallback));
}

size_t read_index(Call *call, const char *name, size_t count) {
    const double index = read_number(call, name, 1);
    if (!(index >= 1 && index <= (double)count && index == floor(index))) {
        REFUSE(call, "%s is %g; use a whole number from 1 to %zu", name, index, count);
    }
    return (size_t)index - 1;
}

bool read_flag(Call *call, const char *name) {
    const double flag = read_number(call, name, 0);
    if (flag != 0 && flag != 1) REFUSE(call, "%s must be true or false", name);
    return flag == 1;
}

const size_t *as_counts(Call *call, const char *name, Array array) {
    const size_t count = array.rows * array.columns;
    size_t *counts = scratch(call, count, sizeof *counts);
    for (size_t k = 0; k < count; k++) counts[k] = whole(call, name, array.values[k]);
    return counts;
}
