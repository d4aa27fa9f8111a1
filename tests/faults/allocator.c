/* Stands in front of glibc's allocator, which Rust's uses, to count blocks and to refuse them. */
#include <errno.h>
#include <malloc.h>

#include "harness.h"

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static _Atomic size_t bytes, blocks;
bool (*may_allocate)(size_t total);

size_t live_bytes(void) { return bytes; }
size_t live_blocks(void) { return blocks; }
void *uncounted_malloc(size_t size) { return __libc_malloc(size); }
void uncounted_free(void *block) { __libc_free(block); }

static bool allowed(size_t more) { return !may_allocate || may_allocate(bytes + more); }

static void *counted(void *block) {
    bytes += malloc_usable_size(block);
    blocks += block != NULL;
    return block;
}

void *malloc(size_t size) { return allowed(size) ? counted(__libc_malloc(size)) : NULL; }

void *calloc(size_t count, size_t size) {
    return allowed(count * size) ? counted(__libc_calloc(count, size)) : NULL;
}

void *realloc(void *block, size_t size) {
    if (!block) return malloc(size);
    size_t old = malloc_usable_size(block);
    void *moved = size <= old || allowed(size - old) ? __libc_realloc(block, size) : NULL;
    if (moved) bytes += malloc_usable_size(moved) - old;
    return moved;
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = allowed(size) ? counted(__libc_memalign(alignment, size)) : NULL;
    return *block ? 0 : ENOMEM;
}

void free(void *block) {
    bytes -= malloc_usable_size(block);
    blocks -= block != NULL;
    __libc_free(block);
}
