/* Owns every handle. MATLAB sees only ids, and none is ever used twice. */
#include <stdlib.h>
#include <string.h>

#include "gateway.h"

typedef struct {
    uint64_t id;
    Kind kind;
    Handle handle;
    /* The registry and each running call count as one, as a callback may delete what is in use. */
    size_t owners;
    /* The outermost running call that uses it. */
    const Call *user;
} Entry;

struct Hold {
    struct Hold *next;
    Entry *entry;
    /* Where the id goes, if the entry is a result. */
    uint64_t *id;
};

static Entry **entries; /* in order of id */
static size_t entry_count, entry_capacity;
static uint64_t last_id;

static void disown(Entry *entry) {
    if (--entry->owners) return;
    free_handle(entry->kind, entry->handle);
    free(entry);
}

static void hold(Call *call, struct Hold *link, Entry *entry) {
    *link = (struct Hold){.next = call->holds, .entry = entry};
    call->holds = link;
    entry->owners++;
    if (!entry->user) entry->user = call;
}

Handle *temporary(Call *call, Kind kind) {
    struct Hold *link = scratch(call, 1, sizeof *link);
    Entry *entry = calloc(1, sizeof *entry);
    if (!entry) fail(call, ZL_ERROR_OUT_OF_MEMORY, "there is no memory for another object");
    entry->kind = kind;
    hold(call, link, entry);
    return &entry->handle;
}

Handle *put_object(Call *call, Kind kind) {
    uint64_t *id = put(call, NULL, OBJECT, 1, 1)->data;
    Handle *handle = temporary(call, kind);
    call->holds->id = id;
    return handle;
}

static bool enter(Entry *entry) {
    if (entry_count == entry_capacity) {
        const size_t capacity = 2 * entry_capacity + 16;
        Entry **larger = realloc(entries, capacity * sizeof *entries);
        if (!larger) return false;
        entries = larger;
        entry_capacity = capacity;
    }
    entry->id = ++last_id;
    entry->owners++;
    entries[entry_count++] = entry;
    return true;
}

void release_handles(Call *call) {
    for (struct Hold *link = call->holds; link; link = link->next) {
        Entry *entry = link->entry;
        if (link->id && !call->failed) {
            call->failed = !enter(entry);
            *link->id = entry->id;
            if (call->failed) {
                strcpy(call->identifier, "zerolocus:outOfMemory");
                strcpy(call->message, "there is no memory for another object");
            }
        }
        if (entry->user == call) entry->user = NULL;
        disown(entry);
    }
    call->holds = NULL;
}

static int compare_id(const void *id, const void *entry) {
    const uint64_t wanted = *(const uint64_t *)id, found = (*(Entry *const *)entry)->id;
    return (wanted > found) - (wanted < found);
}

/* An id comes inside a struct, so that an object is never taken for a number. */
static const uint64_t *id_in(const mxArray *object) {
    if (!object || !mxIsStruct(object) || mxGetNumberOfElements(object) != 1) return NULL;
    const mxArray *id = mxGetField(object, 0, "Id");
    if (!id || !mxIsUint64(id) || mxIsComplex(id) || mxGetNumberOfElements(id) != 1) return NULL;
    return mxGetData(id);
}

static Entry **find(Call *call, uint64_t id) {
    Entry **place =
        entry_count ? bsearch(&id, entries, entry_count, sizeof *entries, compare_id) : 0;
    if (!place) fail_as(call, "staleObject", "the object has been deleted");
    return place;
}

static NO_RETURN void refuse_class(Call *call, const char *name, Kind kind) {
    REFUSE(call, "%s must be one zerolocus.%s", name, class_name(kind));
}

Handle look_up(Call *call, const mxArray *object, const char *name, Kind kind) {
    const uint64_t *id = id_in(object);
    if (!id) refuse_class(call, name, kind);
    Entry *entry = *find(call, *id);
    if (entry->kind != kind) refuse_class(call, name, kind);
    if (kind == ACCUMULATOR && entry->user && entry->user != call) {
        fail_as(call, "busy", "a callback cannot use the accumulator that is running it");
    }
    hold(call, scratch(call, 1, sizeof(struct Hold)), entry);
    return entry->handle;
}

Handle read_object(Call *call, const char *name, Kind kind) {
    return look_up(call, given(call, name), name, kind);
}

static void free_object(Call *call) {
    const uint64_t *id = id_in(given(call, "object"));
    if (!id) REFUSE(call, "only an object can be freed");
    Entry **place = find(call, *id);
    disown(*place);
    entry_count--;
    memmove(place, place + 1, (size_t)(entries + entry_count - place) * sizeof *place);
}

static void count_objects(Call *call) { *put_count(call, NULL) = entry_count; }

const Command registry_commands[] = {
    {"free", free_object, "object", ""},
    {"object_count", count_objects, "", ""},
    {0},
};
