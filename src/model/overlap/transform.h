/* The one-dimensional FFTW plans that a pruned three-dimensional transform is made of. Each works
 * on a small batch that stays in the processor's cache. */
#ifndef OVERLAP_TRANSFORM_H
#define OVERLAP_TRANSFORM_H

#include <fftw3.h>

#include "base/simd.h"
#include "model/voxel/bricks.h"

/* Lines in a batch along X or Z: eight complex numbers fill a cache line. */
enum { BATCH = 8 };

typedef struct {
    float re, im;
} Complex;

typedef struct {
    Cell size;
    SimdLevel simd;
    int frequencies;                  /* along X, where a real transform has half as many */
    int x_pitch, z_pitch;             /* complex numbers from one line of a batch to the next */
    fftwf_plan x_forward, x_backward; /* a batch of lines */
    fftwf_plan y_forward, y_backward, z_forward, z_backward; /* a single line */
} Transform;

/* Room for `length` complex numbers in an odd number of cache lines, so that walking across many
 * such lines uses all of the cache's sets. */
static inline size_t pitch_for(size_t length) {
    return (length + BATCH - 1) / BATCH * BATCH | BATCH;
}

/* Where a coordinate goes in a line: negative ones count from its end. */
static inline int wrapped(int coordinate, int length) {
    return coordinate < 0 ? coordinate + length : coordinate;
}

/* A size of at least `needed` that FFTW is fast at, in multiples of BATCH. */
Cell transform_size(Cell needed);

/* With `tune`, plans that are not in the user's wisdom are measured, briefly, and saved there. */
Transform transform_create(Cell size, bool tune);
void transform_free(Transform *transform);

/* Zeroed, aligned as the plans expect, and large enough for a batch along X or Z, or a line along
 * Y. */
Complex *transform_batch(const Transform *transform);

/* Zeroed and aligned likewise. */
Complex *complex_array(size_t count);

/* For values in main memory, that will be needed soon. */
static inline void prefetch(const Complex *values, int count) {
    for (int i = 0; i < count; i += BATCH)
        __builtin_prefetch(values + i, 0, 2);
}

/* Out of place, leaving `from` as it was. */
static inline void transform_run(fftwf_plan plan, Complex *from, Complex *to) {
    fftwf_execute_dft(plan, (fftwf_complex *)from, (fftwf_complex *)to);
}

#endif
