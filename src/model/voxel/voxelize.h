/* From a triangle soup to voxels: all that its surface touches, and all that it encloses. */
#ifndef VOXEL_VOXELIZE_H
#define VOXEL_VOXELIZE_H

#include "base/mesh.h"
#include "base/simd.h"
#include "model/voxel/bricks.h"

/* `mesh` and its `lids` (lids.h) are in voxel units. The result is complete within `clip`, and has
 * nothing outside it but for the rest of the bricks on its low X side. */
Bricks voxelize(const Mesh *mesh, const Mesh *lids, CellBox clip, SimdLevel simd);

#endif
