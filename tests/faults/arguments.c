/* Spoils one argument at a time of every good call. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "harness.h"

/* What a spoiled call must do, besides keeping the conventions. */
typedef enum { ANYTHING, REFUSE, REFUSE_BY_NAME, SAME_ANSWER } Demand;

static const Call *good;
static Outcome baseline;
static int spoiled;

static const Parameter *parameter(void) { return &good->export->parameters[spoiled]; }

static bool is_named(const char *names) {
    char word[64];
    snprintf(word, sizeof word, " %s ", parameter()->name);
    return strstr(names, word);
}

static void judge(const Call *call, Demand demand) {
    /* A failure that leaves no message of its own would show this one. */
    zl_control_new(NULL);
    char stale[MESSAGE_SIZE];
    strcpy(stale, last_error());
    size_t blocks = live_blocks();
    Outcome outcome = run(call);
    /* The first call may have filled a cache in its receiver. */
    if (live_blocks() > blocks && find_role(call->export, CHANGED_HANDLE) < 0) {
        blocks = live_blocks();
        run(call);
        EXPECT(live_blocks() <= blocks, "leaked");
    }
    if (outcome.status != ZL_OK && !is_named(" control ")) {
        EXPECT(*outcome.message && strcmp(outcome.message, stale), "left no message");
    }
    /* A setter may leave the refusal to the call that uses its value. */
    if (outcome.status == ZL_OK && call->sequel && run(call->sequel).status != ZL_OK) {
        if (parameter()->role == SIZES) return;
    }
    if (demand == SAME_ANSWER) {
        EXPECT(outcome.digest == baseline.digest, "changed the answer: %s", outcome.message);
    } else if (demand != ANYTHING && EXPECT(outcome.status != ZL_OK, "was accepted")) {
        const char *name = (parameter() - (parameter()->role == CAPACITY))->name;
        bool named = demand == REFUSE || baseline.status != ZL_OK || strstr(outcome.message, name);
        EXPECT(named, "the message does not name %s: %s", name, outcome.message);
    }
}

static void attempt(const Call *call, Demand demand, const char *how, double number) {
    char detail[64];
    snprintf(detail, sizeof detail, how, number);
    trying("%s on %s, %s %s", call->export->name, call->subject, parameter()->name, detail);
    if (find_role(call->export, CHANGED_HANDLE) < 0) return judge(call, demand);
    ISOLATED {
        const char *type = call->export->parameters[0].type;
        void *receiver = good->values[0].pointer;
        uint64_t before = digest_of(type, receiver);
        judge(call, demand);
        bool refused = demand == REFUSE || demand == REFUSE_BY_NAME;
        EXPECT(!refused || digest_of(type, receiver) == before, "changed its receiver");
    }
}

static void replace(Value value, Demand demand, const char *how, double number) {
    Call call = *good;
    call.values[spoiled] = value;
    attempt(&call, demand, how, number);
}

static void spoil_pointer(void) {
    Call call = *good;
    call.values[spoiled].pointer = NULL;
    call.omitted = 1u << spoiled;
    bool optional = good->export->mentions_null || is_named(" options needed columns ");
    bool required = parameter()->role == NEW_HANDLE || (!spoiled && parameter()->role < CONTROL);
    bool unused = parameter()->role == BUFFER && !baseline.written[spoiled];
    attempt(&call, required || !(optional || unused) ? REFUSE_BY_NAME : ANYTHING, "NULL", 0);
}

static const double special_numbers[] = {NAN,    INFINITY, -INFINITY,    1e300, -1e300,
                                         1e-300, DBL_MAX,  DBL_TRUE_MIN, 0,     -1};

static Demand demand_of(double number) {
    bool may_be_infinite = is_named(" t_min t_max domain ");
    return isnan(number) || (isinf(number) && !may_be_infinite) ? REFUSE : ANYTHING;
}

static void spoil_numbers(void) {
    const double *numbers = good->values[spoiled].pointer;
    size_t size = guarded_size(numbers), count = size / sizeof *numbers;
    double *copy = guarded(size);
    for (size_t i = 0; i < COUNT(special_numbers); i++) {
        memcpy(copy, numbers, size);
        double number = copy[i % 2 ? count - 1 : 0] = special_numbers[i];
        replace((Value){copy}, demand_of(number), i % 2 ? "ending in %g" : "led by %g", number);
    }
    /* The squares of the middle two are just inside the range of a double. */
    const double factors[] = {1e300, 1e150, 1e-150, 1e-300, 0};
    for (size_t i = 0; i < COUNT(factors); i++) {
        for (size_t k = 0; k < count; k++) copy[k] = numbers[k] * factors[i];
        replace((Value){copy}, ANYTHING, "times %g", factors[i]);
    }
}

/* The last two are small again when cut to 32 bits, or multiplied by the size of a double. */
static const size_t special_sizes[] = {
    0, 1, SIZE_MAX, SIZE_MAX / 2 + 1, ((size_t)1 << 40) + 2, SIZE_MAX / 8 + 3};

static void spoil_size(void) {
    for (size_t i = 0; i < COUNT(special_sizes); i++) {
        size_t size = special_sizes[i];
        Value value = {.size = size};
        if (parameter()->role == SIZES) {
            const size_t *sizes = good->values[spoiled].pointer;
            value.pointer = guarded_copy(sizes, guarded_size(sizes));
            *(size_t *)value.pointer = size;
        }
        replace(value, size > 1 ? REFUSE : ANYTHING, "%g", size);
    }
    if (is_named(" dimension parameter_count ")) replace((Value){.size = 4}, REFUSE, "4", 0);
}

static void spoil_capacity(void) {
    size_t needed = baseline.written[spoiled - 1];
    replace((Value){.size = SIZE_MAX}, ANYTHING, "SIZE_MAX", 0);
    if (baseline.status != ZL_OK || !needed) return;
    replace((Value){.size = 0}, REFUSE_BY_NAME, "0", 0);
    replace((Value){.size = needed - 1}, REFUSE_BY_NAME, "one short", 0);
    replace((Value){.size = needed}, SAME_ANSWER, "just enough", 0);
}

static void spoil_text(void) {
    Demand demand = is_named(" title columns modulus ") ? ANYTHING : REFUSE;
    replace((Value){""}, demand, "empty", 0);
    replace((Value){repeated("", "(", 100000, "")}, REFUSE, "very long", 0);
    if (parameter()->role == TEXT) {
        replace((Value){"\xff\xfe"}, REFUSE_BY_NAME, "not UTF-8", 0);
    } else {
        replace((Value){"."}, REFUSE, "a folder", 0);
        replace((Value){"missing/\xff.svg"}, REFUSE, "in no folder", 0);
    }
}

static void spoil(void) {
    Role role = parameter()->role;
    if (role == NUMBER) {
        for (size_t i = 0; i < COUNT(special_numbers); i++) {
            double number = special_numbers[i];
            replace((Value){.number = number}, demand_of(number), "%g", number);
        }
    } else if (role == CHOICE) {
        const int32_t choices[] = {-1, 1000, INT32_MIN, INT32_MAX};
        const char *flags = " ordered space_curve contain piecewise one_piece skip_invalid ";
        Demand demand = is_named(flags) ? ANYTHING : REFUSE_BY_NAME;
        for (size_t i = 0; i < COUNT(choices); i++) {
            replace((Value){.choice = choices[i]}, demand, "%g", choices[i]);
        }
    } else if (role == SIZE) {
        spoil_size();
    } else if (role == CAPACITY) {
        spoil_capacity();
    } else if (role >= NEW_HANDLE || (good->values[spoiled].pointer && role != USER_DATA)) {
        spoil_pointer();
        if (role == NUMBERS) spoil_numbers();
        if (role == SIZES) spoil_size();
        if (role == TEXT || role == PATH) spoil_text();
        if (role == HANDLES) replace((Value){(void *[]){NULL, NULL}}, REFUSE, "of NULLs", 0);
    }
}

/* It keeps conventions of its own: it fills a short buffer, and leaves the message alone. */
static void test_last_error(void) {
    trying("zl_last_error, zl_version and the _free functions");
    char text[8] = "1234567";
    size_t needed = 0;
    zl_control_new(NULL);
    EXPECT(zl_last_error(NULL, 0, &needed) == ZL_OK && needed > sizeof text, "no size");
    EXPECT(zl_last_error(NULL, 5, NULL) == ZL_ERROR_NULL_POINTER, "NULL was accepted");
    EXPECT(zl_last_error(text, SIZE_MAX, NULL) == ZL_ERROR_LIMIT_EXCEEDED, "no limit");
    EXPECT(zl_last_error(text, 0, NULL) == ZL_ERROR_BUFFER_TOO_SMALL && *text == '1', "wrote");
    EXPECT(zl_last_error(text, 5, NULL) == ZL_ERROR_BUFFER_TOO_SMALL, "a short buffer passed");
    EXPECT(!memcmp(text, "cont\00067", sizeof text), "the message was cut wrongly");
    EXPECT(strlen(last_error()) + 1 == needed, "the message changed");
    EXPECT(strchr(zl_version(), '.'), "no version");
    for (const HandleType *type = handle_types; type->name; type++) type->release(NULL);
}

static void test_coverage(void) {
    for (const Export *const *export = exports; *export; export++) {
        if (!strcmp((*export)->name, "zl_last_error")) continue;
        trying("%s", (*export)->name);
        Call *call = catalogue;
        while (call && (call->export != *export || call->is_sequel || run_blind(call) != ZL_OK)) {
            call = call->next;
        }
        EXPECT(call, "no good call covers it: add one to a CATALOGUE");
    }
}

void test_arguments(void) {
    ISOLATED test_last_error();
    ISOLATED test_coverage();
    FOR_EACH_CALL(call) {
        if (call->is_sequel) continue;
        ISOLATED {
            trying("%s on %s", call->export->name, call->subject);
            baseline = run(good = call);
            for (spoiled = 0; spoiled < call->export->count; spoiled++) spoil();
        }
    }
}
