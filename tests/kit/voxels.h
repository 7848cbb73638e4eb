/* Plain arrays of voxels, and random shapes, to check the packed ones against. */
#ifndef KIT_VOXELS_H
#define KIT_VOXELS_H

#include "base/rng.h"
#include "model/voxel/near_net.h"

/* Sets the level that structures built from now on will use, if the processor has it. */
void use_simd(int level);

bool voxel_is_set(const Grid *grid, Cell cell);
size_t voxels_set(const Grid *grid);

/* Appends a box with the given half sizes, placed by `pose`. */
void add_posed_box(Mesh *mesh, Vec3 half, Pose pose);

/* Appends `count` randomly turned boxes with their centres in `region`. */
void add_random_boxes(Mesh *mesh, Rng *rng, int count, Box region, double largest_half);

/* `solid` alone, on a grid over `bounds`. */
NearNet *shape_of(const Mesh *solid, Box bounds, double voxel);

#endif
