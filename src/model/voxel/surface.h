/* Conservative voxelization of triangles: every voxel that one touches, however lightly. */
#ifndef VOXEL_SURFACE_H
#define VOXEL_SURFACE_H

#include "base/mesh.h"
#include "base/simd.h"
#include "model/voxel/bit_rows.h"

/* In voxels. Each voxel is grown by this much, so that rounding never opens a gap. */
#define SURFACE_MARGIN PADDING

/* `mesh` is in voxel units, and may reach outside the window. */
void surface_mark(BitRows *rows, const Mesh *mesh, SimdLevel simd);

#endif
