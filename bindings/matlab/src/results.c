/* Buffers that the library fills, and their conversion to MATLAB arrays once a call has succeeded.
 */
#include <string.h>

#include "gateway.h"

static size_t element_size(Type type) {
    if (type == BYTES || type == TEXT) return 1;
    if (type == INTEGER || type == FLAG || type == CHOICE) return sizeof(int32_t);
    return type == COUNT || type == INDEX ? sizeof(size_t) : sizeof(double);
}

Result *put_pages(Call *call, const char *name, Type type, size_t rows, size_t columns,
                  size_t pages) {
    if (call->result_count == MAX_RESULTS) fail(call, ZL_ERROR_INTERNAL, "too many results");
    const size_t capacity = rows * columns * pages;
    void *data = scratch(call, capacity, element_size(type));
    Result *result = &call->results[call->result_count++];
    *result = (Result){name, type, data, capacity, rows, columns, pages, columns, NULL};
    return result;
}

Result *put(Call *call, const char *name, Type type, size_t rows, size_t columns) {
    return put_pages(call, name, type, rows, columns, 1);
}

const char *choice_name(const Choice *choices, int32_t code) {
    while (choices->name && choices->code != code) choices++;
    return choices->name ? choices->name : "unknown";
}

Result *put_choices(Call *call, const char *name, const Choice *choices, size_t count) {
    Result *result = put(call, name, CHOICE, count, 1);
    result->choices = choices;
    return result;
}

double *put_real(Call *call, const char *name) { return put(call, name, REAL, 1, 1)->data; }
size_t *put_count(Call *call, const char *name) { return put(call, name, COUNT, 1, 1)->data; }
int32_t *put_flag(Call *call, const char *name) { return put(call, name, FLAG, 1, 1)->data; }

void check_or_empty(Call *call, int32_t status) {
    if (available(call, status)) return;
    call->result_count = 0;
    put(call, NULL, REAL, 0, 0);
}

static double number_at(const Result *result, size_t k) {
    if (result->type == REAL || result->type == BOX) return ((const double *)result->data)[k];
    if (result->type == COUNT) return (double)((const size_t *)result->data)[k];
    if (result->type == INDEX) return (double)((const size_t *)result->data)[k] + 1;
    return ((const int32_t *)result->data)[k];
}

static mxArray *convert_numbers(const Result *result) {
    const size_t rows = result->rows, columns = result->columns, pages = result->pages;
    const mwSize sizes[] = {(mwSize)rows, (mwSize)columns, (mwSize)pages};
    const mwSize dimensions = pages == 1 ? 2 : 3;
    mxArray *array = result->type == FLAG ? mxCreateLogicalArray(dimensions, sizes)
                     : result->type == BOX
                         ? mxCreateDoubleMatrix(1, sizes[0] * sizes[1], mxREAL)
                         : mxCreateNumericArray(dimensions, sizes, mxDOUBLE_CLASS, mxREAL);
    void *data = mxGetData(array);
    for (size_t page = 0, next = 0; page < pages; page++) {
        for (size_t j = 0; j < columns; j++) {
            for (size_t i = 0; i < rows; i++, next++) {
                const double number = number_at(result, (page * rows + i) * result->stride + j);
                if (result->type == FLAG) {
                    ((mxLogical *)data)[next] = number != 0;
                } else {
                    ((double *)data)[next] = number;
                }
            }
        }
    }
    return array;
}

static mxArray *convert_choices(const Result *result) {
    const int32_t *codes = result->data;
    mxArray *names = mxCreateCellMatrix((mwSize)result->rows, 1);
    for (size_t k = 0; k < result->rows; k++) {
        mxSetCell(names, (mwIndex)k, mxCreateString(choice_name(result->choices, codes[k])));
    }
    return names;
}

static mxArray *copy_row(const Result *result, mxClassID type) {
    mxArray *row = mxCreateNumericMatrix(1, (mwSize)result->capacity, type, mxREAL);
    memcpy(mxGetData(row), result->data, result->capacity * element_size(result->type));
    return row;
}

static mxArray *convert(const Result *result) {
    if (result->type == TEXT) return mxCreateString(result->data);
    if (result->type == CHOICE) return convert_choices(result);
    if (result->type == BYTES) return copy_row(result, mxUINT8_CLASS);
    if (result->type != OBJECT) return convert_numbers(result);
    const char *field = "NewId";
    mxArray *object = mxCreateStructMatrix(1, 1, 1, &field);
    mxSetFieldByNumber(object, 0, 0, copy_row(result, mxUINT64_CLASS));
    return object;
}

size_t output_count(const Call *call) {
    size_t unnamed = 0;
    for (size_t k = 0; k < call->result_count; k++) unnamed += !call->results[k].name;
    return unnamed + (unnamed < call->result_count);
}

void deliver_results(const Call *call, mxArray **outputs) {
    const size_t room = call->outputs_wanted ? call->outputs_wanted : 1;
    const char *names[MAX_RESULTS];
    const Result *fields[MAX_RESULTS];
    size_t used = 0;
    int field_count = 0;
    for (const Result *result = call->results; result < call->results + call->result_count;
         result++) {
        if (result->name) {
            names[field_count] = result->name;
            fields[field_count++] = result;
        } else if (used < room) {
            outputs[used++] = convert(result);
        }
    }
    if (!field_count || used == room) return;
    outputs[used] = mxCreateStructMatrix(1, 1, field_count, names);
    for (int k = 0; k < field_count; k++) {
        mxSetFieldByNumber(outputs[used], 0, k, convert(fields[k]));
    }
}
