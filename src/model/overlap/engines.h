/* What the two questions, at points and over the whole field, share: the choice of an engine. */
#ifndef OVERLAP_ENGINES_H
#define OVERLAP_ENGINES_H

#include "model/overlap/fft.h"
#include "suppremove/options.h"

struct Overlap {
    const Grid *grid;
    TurnedTools *tools;
    SrEngine engine;
    size_t budget; /* bytes, for the FFT engine */
};

/* Whether `job` goes to the FFT engine. `cells` are the voxels asked for; NULL means all. */
bool engines_choose_fft(SrEngine engine, const FftJob *job, const Cells *cells, Monitor *monitor);

#endif
