#include "verify/material/grains.h"

static Cell corner_of(Cell cell) {
    return (Cell){cell.x & -BRICK_SIDE, cell.y & -BRICK_SIDE, cell.z & -BRICK_SIDE};
}

static Brick *brick_of(Grains *grains, Cell cell) {
    Cell corner = corner_of(cell);
    const Brick *recent = grains->recent;
    if (!recent || recent->corner.x != corner.x || recent->corner.y != corner.y ||
        recent->corner.z != corner.z) {
        const int *number = cell_map_find(&grains->numbers, corner);
        if (!number)
            return NULL;
        grains->recent = grains->bricks.items[*number - 1];
    }
    return grains->recent;
}

static Grain *grain_in(Brick *brick, Cell cell) {
    int last = BRICK_SIDE - 1;
    return &brick->grains[(cell.x & last) +
                          BRICK_SIDE * ((cell.y & last) + BRICK_SIDE * (cell.z & last))];
}

void grains_add(Grains *grains, Vec3 point, uint8_t flags) {
    assert(flags && grains->pitch > 0);
    Cell cell = cell_at(point, grains->pitch);
    Brick *brick = brick_of(grains, cell);
    if (!brick) {
        brick = ALLOCATE(Brick, 1);
        brick->corner = corner_of(cell);
        PUSH(&grains->bricks, brick);
        cell_map_add(&grains->numbers, brick->corner, (int)grains->bricks.count);
    }
    Grain *grain = grain_in(brick, cell);
    for (int k = 0; k < 3 && !grain->flags; k++) {
        double scaled = vec_at(point, k) / grains->pitch;
        grain->at[k] = (uint8_t)lesser(256 * (scaled - floor(scaled)), 255);
    }
    grain->flags = grain->flags ? grain->flags : flags;
}

Grain *grains_find(Grains *grains, Cell cell) {
    Brick *brick = brick_of(grains, cell);
    Grain *grain = brick ? grain_in(brick, cell) : NULL;
    return grain && grain->flags ? grain : NULL;
}

void grains_around(Grains *grains, Cell cell, Grain *around[NEIGHBOURHOOD]) {
    Cell low = corner_of(cell_neighbour(cell, 0));
    Brick *bricks[8];
    unsigned known = 0;
    for (int n = 0; n < NEIGHBOURHOOD; n++) {
        Cell next = cell_neighbour(cell, n);
        int which = (next.x - low.x >= BRICK_SIDE) | (next.y - low.y >= BRICK_SIDE) << 1 |
                    (next.z - low.z >= BRICK_SIDE) << 2;
        if (!(known >> which & 1))
            bricks[which] = brick_of(grains, next);
        known |= 1U << which;
        Grain *grain = bricks[which] ? grain_in(bricks[which], next) : NULL;
        around[n] = grain && grain->flags ? grain : NULL;
    }
}

Points grains_list(const Grains *grains) {
    Points points = {0};
    FOR_EACH (Brick *const, brick, &grains->bricks)
        for (int i = 0; i < BRICK_CELLS; i++) {
            Cell corner = (*brick)->corner,
                 cell = {corner.x + i % BRICK_SIDE, corner.y + i / BRICK_SIDE % BRICK_SIDE,
                         corner.z + i / BRICK_SIDE / BRICK_SIDE};
            if ((*brick)->grains[i].flags)
                PUSH(&points, grain_point(&(*brick)->grains[i], cell, grains->pitch));
        }
    return points;
}

void grains_free(Grains *grains) {
    FOR_EACH (Brick *, brick, &grains->bricks)
        free(*brick);
    RELEASE(&grains->bricks);
    cell_map_free(&grains->numbers);
    grains->recent = NULL;
}
