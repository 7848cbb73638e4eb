/* Material as grains: a point of it in each cell of a grid that it comes into. Sheets keep their
 * place that way, and a cutter takes just the grains that it really covers. */
#ifndef MATERIAL_GRAINS_H
#define MATERIAL_GRAINS_H

#include "geometry/cell_map.h"

typedef struct {
    uint8_t at[3]; /* within its cell, in 256ths */
    uint8_t flags; /* 0 where there is no grain */
} Grain;

enum { GRAIN_SURFACE = 1, GRAIN_INSIDE = 2, FIRST_FREE_GRAIN_FLAG = 4 };
enum { BRICK_SIDE = 8, BRICK_CELLS = BRICK_SIDE * BRICK_SIDE * BRICK_SIDE };

typedef struct {
    Cell corner;
    Grain grains[BRICK_CELLS];
} Brick;

/* A zeroed one with a pitch is empty. Even looking a grain up writes to it. */
typedef struct {
    double pitch;
    CellMap numbers;
    ARRAY(Brick *) bricks;
    Brick *recent;
} Grains;

/* The first point in a cell is the one kept. */
void grains_add(Grains *grains, Vec3 point, uint8_t flags);

/* NULL if the cell has none. */
Grain *grains_find(Grains *grains, Cell cell);

/* The same for each of cell_neighbour. */
void grains_around(Grains *grains, Cell cell, Grain *around[NEIGHBOURHOOD]);

static inline Vec3 grain_point(const Grain *grain, Cell cell, double pitch) {
    return vec_scale(vec(cell.x + (grain->at[0] + 0.5) / 256, cell.y + (grain->at[1] + 0.5) / 256,
                         cell.z + (grain->at[2] + 0.5) / 256),
                     pitch);
}

Points grains_list(const Grains *grains);
void grains_free(Grains *grains);

#endif
