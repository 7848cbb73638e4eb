#include "geometry/cell_grid.h"

uint8_t *cell_grid_block(CellGrid *grid, Cell block) {
    int number = cell_map_add(&grid->numbers, block, (int)grid->blocks.count + 1);
    if (number > (int)grid->blocks.count)
        PUSH(&grid->blocks, ALLOCATE(uint8_t, BLOCK_CELLS));
    return grid->blocks.items[number - 1];
}

void cell_grid_around(CellGrid *grid, Cell cell, uint8_t *neighbours[NEIGHBOURHOOD]) {
    int along = cell.x & (BLOCK_SIDE - 1);
    bool inside_row = along > 0 && along < BLOCK_SIDE - 1;
    for (int n = 1; n < NEIGHBOURHOOD; n += 3) {
        Cell middle = cell_neighbour(cell, n);
        neighbours[n] = cell_grid_at(grid, middle);
        for (int side = -1; side <= 1; side += 2)
            neighbours[n + side] =
                inside_row ? neighbours[n] + side
                           : cell_grid_at(grid, (Cell){middle.x + side, middle.y, middle.z});
    }
}

void cell_grid_keep_bits(CellGrid *grid, uint8_t bits) {
    FOR_EACH (uint8_t *, block, &grid->blocks) {
        uint8_t *cells = *block;
        for (int i = 0; i < BLOCK_CELLS; i++)
            cells[i] &= bits;
    }
}

void cell_grid_free(CellGrid *grid) {
    FOR_EACH (uint8_t *, block, &grid->blocks)
        free(*block);
    RELEASE(&grid->blocks);
    cell_map_free(&grid->numbers);
}
