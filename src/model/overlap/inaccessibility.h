/* The inaccessibility measure of Mirzendehdel, Behandish and Nelaturi (arXiv 2107.07686). */
#ifndef OVERLAP_INACCESSIBILITY_H
#define OVERLAP_INACCESSIBILITY_H

#include "model/overlap/overlap.h"

/* Overlaps are counted in voxels, up to this many. */
enum { MOST_INACCESSIBLE = 1000 };

/* Lowers `field`, at each voxel of `supports`, to the least overlap of one tool with `obstacles`:
 * over its orientations, and over the cutting points within `radius` of its origin. The two grids
 * are alike. */
bool inaccessibility_lower(const NearNet *obstacles, const Grid *supports, const OverlapDef *tool,
                           double radius, uint16_t *field, Monitor *monitor, SrError *error);

/* MOST_INACCESSIBLE in the supports, and 0 elsewhere. The caller frees it. */
uint16_t *inaccessibility_create(const Grid *supports);

#endif
