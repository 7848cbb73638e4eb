/* The near-net shape in voxels: the obstacles that stay, and the supports that still stand. */
#ifndef VOXEL_NEAR_NET_H
#define VOXEL_NEAR_NET_H

#include "base/error.h"
#include "base/mesh.h"
#include "model/voxel/grid.h"

enum { MAX_GRID_SIDE = 16384, MAX_GRID_VOXELS = 1 << 30 };

typedef struct NearNet NearNet;

/* Empty at first. Fails, before allocating, if the grid over `bounds` would pass the limit. */
NearNet *near_net_create(Box bounds, double voxel, SrError *error);
void near_net_free(NearNet *shape);

/* Adds a solid that stays throughout. */
void near_net_add_fixed(NearNet *shape, const Mesh *solid);

/* Replaces the supports, all standing. `owner` gives each triangle's support, below `count`; a
 * negative owner stays throughout. */
void near_net_set_supports(NearNet *shape, const Mesh *mesh, const int *owner, int count);

/* Leaves in place just the supports marked in `standing`; NULL marks them all. */
void near_net_keep(NearNet *shape, const bool *standing);

/* The shape as it stands now. Voxel (0, 0, 0) is centred on the low corner of the bounds. */
const Grid *near_net_grid(const NearNet *shape);

#endif
