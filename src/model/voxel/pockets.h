/* Pockets: the connected sets of empty voxels that a surface shuts off from the open air. */
#ifndef VOXEL_POCKETS_H
#define VOXEL_POCKETS_H

#include "model/voxel/bit_rows.h"

/* Empty voxels in one row, from `first` to `last`, in the window's coordinates. */
typedef struct {
    int y, z, first, last;
    int pocket;
} Gap;

typedef ARRAY(Gap) Gaps;

typedef struct {
    Gaps gaps;
    Cells samples; /* one voxel of each pocket, in absolute coordinates */
} Pockets;

/* `extent` holds the whole surface. Where the window cuts it short, the window's side counts as a
 * wall, since what lies beyond may be solid. */
Pockets pockets_find(const BitRows *surface, CellBox extent);

/* Adds, each as a pocket of its own, the runs of voxels that are in `more` but not in `fewer`. */
void pockets_add_difference(Pockets *pockets, const BitRows *more, const BitRows *fewer);

void pockets_free(Pockets *pockets);

#endif
