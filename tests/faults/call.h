/* A call of any export as data, so that one catalogue of good calls serves every test. */
#ifndef CALL_H
#define CALL_H

#include <stdbool.h>

#include "zerolocus.h"

enum { MAX_PARAMETERS = 16, MESSAGE_SIZE = 1024 };

typedef enum {
    HANDLE,
    HANDLES,
    CHANGED_HANDLE,
    CONTROL,
    CALLBACK,
    USER_DATA,
    PATH,
    TEXT,
    NUMBERS,
    SIZES,
    BYTES,
    SIZE,
    CHOICE,
    NUMBER,
    NEW_HANDLE,
    BUFFER,
    CAPACITY,
    SCALAR
} Role;

typedef struct {
    const char *name;
    const char *type;
    Role role;
    size_t element_size; /* of an output */
} Parameter;

typedef union {
    void *pointer;
    size_t size;
    int32_t choice;
    double number;
} Value;

typedef struct {
    const char *name;
    int32_t (*invoke)(const Value *values);
    /* Only an export whose comment speaks of these may take NULL, or give NaN or infinity. */
    bool mentions_null, mentions_nan, mentions_infinity;
    int count;
    Parameter parameters[MAX_PARAMETERS];
} Export;

typedef struct {
    const char *name;
    void (*release)(void *handle);
} HandleType;

/* Generated from the header. Each ends in NULL. */
extern const Export *const exports[];
extern const HandleType handle_types[];

typedef struct Call {
    const Export *export;
    const char *subject;
    Value values[MAX_PARAMETERS];
    unsigned omitted;          /* one bit for each output that is passed as NULL */
    const struct Call *sequel; /* uses the handle that this call changes */
    bool is_sequel;            /* and then its arguments are left alone */
    bool is_slow;              /* so that few threads make it */
    struct Call *next;
} Call;

typedef struct {
    int32_t status;
    char message[MESSAGE_SIZE];
    size_t written[MAX_PARAMETERS]; /* elements of each output */
    uint64_t digest;                /* of the status and of all that can be read from the outputs */
} Outcome;

/* The calls recorded so far, and what the next ones get as their subject and buffers' capacity. */
extern Call *catalogue;
extern const char *subject;
extern size_t buffer_capacity;

Call *add_call(const Export *export);
/* Makes the call now, and returns its new handle for good. */
void *keep(const Call *call);
/* Records every call that only reads from the handle that `call` makes, and returns that handle. */
void *keep_and_read(const Call *call);
/* Gives the call this control, directly or in its options. False if it takes none. */
bool give_control(Call *call, zl_control *control);
/* The index of the first parameter with this role, or -1. */
int find_role(const Export *export, Role role);

/* How `run` calls an export. A test may put itself in between. */
extern int32_t (*invoke_export)(const Export *export, const Value *values);
/* Makes the call, and reports a breach of the conventions that hold for every call. */
Outcome run(const Call *call);
/* Makes the call and looks at no output, which spares large buffers from being touched. */
int32_t run_blind(const Call *call);
/* A digest of all that can be read from a handle. */
uint64_t digest_of(const char *type, void *handle);

#endif
