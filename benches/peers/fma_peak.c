/* Prints the bits in the widest vector, and the most double multiply-adds per second on one core. */
#include <stdio.h>
#include <time.h>

/* Enough independent chains to hide the latency, and few enough to stay in registers. */
#if defined(__AVX512F__)
enum { LANES = 8, CHAINS = 24 };
#elif defined(__AVX__)
enum { LANES = 4, CHAINS = 12 };
#elif defined(__aarch64__)
enum { LANES = 2, CHAINS = 24 };
#else
enum { LANES = 2, CHAINS = 12 };
#endif
enum { STEPS = 500000, SAMPLES = 100 };

typedef double vector __attribute__((vector_size(LANES * sizeof(double))));

/* Volatile, so that the compiler can neither fold the arithmetic nor drop it. */
static volatile double seed = 0.5;
static volatile vector sink;

static double seconds_for_steps(void) {
    const vector factor = (vector){0} + seed, term = factor * seed;
    vector chains[CHAINS];
    for (int k = 0; k < CHAINS; k++) chains[k] = factor + (double)k;
    const clock_t start = clock();
    for (int step = 0; step < STEPS; step++) {
#pragma GCC unroll 24
        for (int k = 0; k < CHAINS; k++) chains[k] = chains[k] * factor + term;
    }
    for (int k = 0; k < CHAINS; k++) sink = chains[k];
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

int main(void) {
    double best = seconds_for_steps();
    for (int sample = 1; sample < SAMPLES; sample++) {
        const double seconds = seconds_for_steps();
        if (seconds < best) best = seconds;
    }
    printf("%d %.6g\n", 64 * LANES, (double)STEPS * CHAINS * LANES / best);
    return 0;
}
