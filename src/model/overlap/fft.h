/* The FFT engine: whole r-slices, each the correlation of the scene with one turned tool. */
#ifndef OVERLAP_FFT_H
#define OVERLAP_FFT_H

#include "base/monitor.h"
#include "model/overlap/fft_job.h"

/* Called once for each orientation, from any thread. The overlap at voxel x of the r-th wanted row
 * is counts[r * the grid's width + x]. */
typedef void SliceReader(void *context, size_t orientation, const uint16_t *counts);

/* Takes the least memory that it can, with a warning, when that is more than the budget. */
bool fft_slices(const FftJob *job, SliceReader *read, void *context, Monitor *monitor,
                SrError *error);

#endif
