/* The planner's model of a support's material: the cells of a grid that it comes into.
 * Sheets have cells too, and a cell counts as full, so the stock holds all that is really there. */
#ifndef STOCK_STOCK_H
#define STOCK_STOCK_H

#include "geometry/cell_grid.h"
#include "model/collide/world.h"

enum { STOCK_SURFACE = 1, STOCK_INSIDE = 2, STOCK_MATERIAL = 3, FIRST_FREE_STOCK_FLAG = 4 };

/* Start with the first four members. */
typedef struct {
    const World *world;
    int support;
    bool is_piece; /* open at its seams, so that only with the other pieces does it enclose anything
                    */
    double pitch;
    CellGrid cells;
} Stock;

void stock_add_surface(Stock *stock, Box region);
void stock_add_inside(Stock *stock, Box region);
void stock_free(Stock *stock);

#endif
