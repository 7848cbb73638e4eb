/* Orientations that share a size of transform. A tool that lies across an axis needs little padding
 * along it, but every size needs the scene's spectrum anew. */
#ifndef OVERLAP_FFT_GROUPS_H
#define OVERLAP_FFT_GROUPS_H

#include "model/overlap/turned_tool.h"

typedef struct {
    Cell size;
    size_t most_rows; /* of the tool, in any of these orientations */
    Ints orientations;
} FftGroup;

typedef ARRAY(FftGroup) FftGroups;

/* Call outside parallel regions. */
FftGroups fft_groups(TurnedTools *tools);
void fft_groups_free(FftGroups *groups);

#endif
