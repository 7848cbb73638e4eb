/* The direct engine: the overlap at one voxel, counted bit by bit. */
#ifndef OVERLAP_DIRECT_H
#define OVERLAP_DIRECT_H

#include "model/overlap/turned_tool.h"

/* The overlap with the tool's origin at `at`, a voxel of the grid, or `cap` if that is less. */
typedef unsigned DirectKernel(const Grid *grid, const TurnedTool *tool, Cell at, unsigned cap);

DirectKernel *direct_kernel(SimdLevel simd);

#endif
