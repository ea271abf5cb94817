/* Prints the seconds that the generated controller takes for one whole shot: the best mean of several batches. */
#define _POSIX_C_SOURCE 199309L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "bench_controller.h"

enum { SHOTS = 256, BATCHES = 5, BATCH = 20000 };

static bench_shot shot;
static double outcomes[SHOTS][BENCH_OUTCOMES];

static double uniform(void) { return (rand() + 1.0) / (RAND_MAX + 2.0); }

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

int main(void)
{
    double best = INFINITY;
    for (int i = 0; i < SHOTS; i++)
        for (int k = 0; k < BENCH_OUTCOMES; k++) outcomes[i][k] = sqrt(-2 * log(uniform())) * cos(2 * acos(-1) * uniform());
    for (int batch = 0; batch < BATCHES; batch++) {
        const double start = now();
        for (int i = 0; i < BATCH; i++) {
            memcpy(shot.outcome, outcomes[i % SHOTS], sizeof outcomes[0]);
            bench_start(&shot);
            for (int stage = 1; stage <= BENCH_STAGES; stage++)
                if (bench_advance(&shot) != BENCH_OK) return 1;
        }
        best = fmin(best, (now() - start) / BATCH);
    }
    printf("%g\n", best);
    return 0;
}
