/* The parts of the suite that enrol themselves, so that a new file needs no entry in a list. */
#include "harness.h"

static struct {
    PartKind kind;
    void (*run)(void);
} parts[64];
static size_t part_count;

void enrol_part(PartKind kind, void (*part)(void)) {
    if (part_count == COUNT(parts)) abort();
    parts[part_count].kind = kind;
    parts[part_count].run = part;
    part_count++;
}

void run_parts(PartKind kind) {
    for (size_t k = 0; k < part_count; k++) {
        if (parts[k].kind == kind) parts[k].run();
    }
}
