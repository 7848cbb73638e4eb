/* Tells material from air in a triangle soup, whatever its winding. */
#ifndef VOXEL_INSIDE_H
#define VOXEL_INSIDE_H

#include "base/mesh.h"
#include "model/voxel/bricks.h"

/* One answer for each sample, for the caller to free. `mesh` is in voxel units, and touches no
 * sample. Overlapping shells are united. A shell within another is a cavity, unless both are
 * wound the same way throughout. */
bool *inside_classify(const Mesh *mesh, const Cells *samples);

#endif
