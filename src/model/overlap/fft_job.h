/* What the FFT engine is asked for. */
#ifndef OVERLAP_FFT_JOB_H
#define OVERLAP_FFT_JOB_H

#include "model/overlap/operand.h"
#include "model/overlap/turned_tool.h"

typedef struct {
    const Grid *grid;
    TurnedTools *tools;
    const Rows *wanted;
    uint16_t cap;
    size_t budget; /* bytes */
} FftJob;

#endif
