/* A dense grid of voxels, one bit each, laid out so that a brick at any offset is four loads.
 *
 * A word is a tile of 8 by 8 voxels in X and Z, as in a brick, and words run along Y. An empty
 * border of one brick lies all round, so a brick that straddles the edge needs no special case. */
#ifndef VOXEL_GRID_H
#define VOXEL_GRID_H

#include "model/voxel/bricks.h"

typedef struct {
    Vec3 origin; /* the centre of voxel (0, 0, 0) */
    double voxel;
    Cell size;
    ptrdiff_t x_stride, z_stride; /* words from one tile to the next */
    size_t word_count;
    uint64_t *words;
} Grid;

/* The word that holds `cell`, which may lie in the border. */
static inline ptrdiff_t grid_index(const Grid *grid, Cell cell) {
    return ((cell.z >> 3) + 1) * grid->z_stride + ((cell.x >> 3) + 1) * grid->x_stride + cell.y +
           BRICK;
}

/* The eight voxels along X from `cell`, whose x is a multiple of 8. */
static inline unsigned grid_row(const Grid *grid, Cell cell) {
    return (unsigned)(grid->words[grid_index(grid, cell)] >> BRICK * (cell.z & 7)) & 0xff;
}

/* The voxel at `index` when X runs fastest and Z slowest. */
static inline Cell grid_cell(const Grid *grid, size_t index) {
    size_t row = index / grid->size.x;
    return (Cell){(int)(index % grid->size.x), (int)(row % grid->size.y),
                  (int)(row / grid->size.y)};
}

static inline Vec3 grid_coordinates(const Grid *grid, Vec3 point) {
    return vec_scale(vec_sub(point, grid->origin), 1 / grid->voxel);
}

/* For a point outside the grid, a voxel on its edge. */
static inline Cell grid_nearest(const Grid *grid, Vec3 point) {
    Vec3 at = grid_coordinates(grid, point);
    return (Cell){(int)(clamp(at.x, 0, grid->size.x - 1) + 0.5),
                  (int)(clamp(at.y, 0, grid->size.y - 1) + 0.5),
                  (int)(clamp(at.z, 0, grid->size.z - 1) + 0.5)};
}

#endif
