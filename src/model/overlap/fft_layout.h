/* How an FFT job fits its memory budget, and what it will cost. */
#ifndef OVERLAP_FFT_LAYOUT_H
#define OVERLAP_FFT_LAYOUT_H

#include "model/overlap/fft_groups.h"
#include "model/overlap/fft_job.h"

/* One block of memory holds the whole planes of the scene's spectrum, its columns, and the slices.
 * If every plane is whole, the slices take the columns' place. */
typedef struct {
    size_t scene_pitch, slice_pitch; /* of their Columns */
    int whole;                       /* frequencies of the scene's spectrum that are kept */
    int slices_at_once;              /* one for each thread, or else one for them all */
    size_t columns_at, slices_at;    /* in bytes, like the rest */
    size_t slice_bytes;              /* its columns, and then its counts */
    size_t bytes;                    /* may exceed the budget */
} FftLayout;

FftLayout fft_layout(const FftJob *job, const FftGroup *group, size_t scene_rows);

/* Processor time that this thread has used: unlike the clock, it ignores other programs. */
double thread_seconds(void);

/* An estimate of the job's processor time. Infinite if the job does not fit its budget. */
double fft_seconds(const FftJob *job);

#endif
