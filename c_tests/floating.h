/* The floating-point registers, as hosts set them. C's <fenv.h> has no flush-to-zero, and its traps
 * are an extension. */
#ifndef FLOATING_H
#define FLOATING_H

#include <fenv.h>
#include <stdint.h>

typedef struct {
    uint64_t modes, flags;
} Floating;

#if defined(__x86_64__)
/* The modes are MXCSR's, with the x87 control word above them. So are the flags. */
#define ALL_TRAPS_MASKED (0x1F80u | 0x3Fu << 16)
#define FLUSH_TO_ZERO 0x8040u

static inline Floating floating_now(void) {
    uint32_t sse;
    uint16_t control, status;
    __asm__ volatile("stmxcsr %0; fnstcw %1; fnstsw %2" : "=m"(sse), "=m"(control), "=m"(status));
    return (Floating){(sse & ~0x3Fu) | (uint64_t)control << 16,
                      (sse & 0x3Fu) | (uint64_t)(status & 0x3Fu) << 16};
}

/* Also clears the flags. */
static inline void set_floating_modes(uint64_t modes) {
    const uint32_t sse = modes & 0xFFFF;
    const uint16_t control = modes >> 16;
    __asm__ volatile("fnclex; ldmxcsr %0; fldcw %1" : : "m"(sse), "m"(control) : "memory");
}

static inline uint64_t with_traps(uint64_t modes) { return modes & ~(uint64_t)ALL_TRAPS_MASKED; }

#elif defined(__aarch64__)
#define FLUSH_TO_ZERO (1u << 24)

static inline Floating floating_now(void) {
    Floating now;
    __asm__ volatile("mrs %0, fpcr; mrs %1, fpsr" : "=r"(now.modes), "=r"(now.flags));
    return now;
}

static inline void set_floating_modes(uint64_t modes) {
    __asm__ volatile("msr fpcr, %0; msr fpsr, xzr" : : "r"(modes) : "memory");
}

/* Most ARM processors have no traps, and ignore these bits. */
static inline uint64_t with_traps(uint64_t modes) { return modes | 0x9F00u; }
#endif

/* Sets this rounding, flush-to-zero and every trap, and returns what the processor made of it. */
static inline Floating make_floating_hostile(int rounding) {
    fesetround(rounding);
    set_floating_modes(with_traps(floating_now().modes | FLUSH_TO_ZERO));
    return floating_now();
}

static inline int floating_is(Floating expected) {
    const Floating now = floating_now();
    return now.modes == expected.modes && now.flags == expected.flags;
}

#endif
