#include "model/stock/stubs.h"

#include "geometry/cell_map.h"

/* A stub up to this wide gets one box, and a wider one a box for each tile of half that. */
static const double WIDEST_BOX = 3;

/* Turns +Z to face away from what the cells stand on. */
static Quat footing_of(const World *world, const Points *cells) {
    Vec3 mean = {0};
    FOR_EACH (const Vec3, cell, cells)
        mean = vec_step(mean, *cell, 1 / (double)cells->count);
    Nearest wall = bvh_nearest(world->fixed_bvh, mean, WIDEST_BOX, NULL, NULL);
    Vec3 normal = wall.triangle < 0
                      ? vec(0, 0, 0)
                      : vec_normalize(triangle_normal(&world->fixed.items[wall.triangle]));
    return vec_is_zero(normal) ? quat_identity() : quat_between(vec(0, 0, 1), normal);
}

static void add_box(const World *world, const Points *cells, double pitch, Mesh *boxes) {
    Quat footing = footing_of(world, cells);
    Box box = box_empty();
    FOR_EACH (const Vec3, cell, cells)
        box = box_with(box, quat_rotate(quat_inverse(footing), *cell));
    size_t first = boxes->count;
    mesh_add_box(boxes, box_grow(box, 0.87 * pitch));
    for (size_t i = 3 * first; i < 3 * boxes->count; i++)
        boxes->items[i / 3].v[i % 3] = quat_rotate(footing, boxes->items[i / 3].v[i % 3]);
}

void stubs_enclose(const World *world, const Points *cells, double pitch, Mesh *boxes) {
    Box box = box_empty();
    FOR_EACH (const Vec3, cell, cells)
        box = box_with(box, *cell);
    if (cells->count == 0)
        return;
    double tile = vec_at(box_size(box), box_longest_axis(box)) <= WIDEST_BOX ? 2 * WIDEST_BOX
                                                                             : WIDEST_BOX / 2;
    CellMap numbers = {0};
    ARRAY(Points) tiles = {0};
    FOR_EACH (const Vec3, cell, cells) {
        int number =
            cell_map_add(&numbers, cell_at(vec_sub(*cell, box.low), tile), (int)tiles.count + 1);
        if (number > (int)tiles.count)
            PUSH(&tiles, (Points){0});
        assert(tiles.items);
        PUSH(&tiles.items[number - 1], *cell);
    }
    FOR_EACH (Points, own, &tiles) {
        add_box(world, own, pitch, boxes);
        RELEASE(own);
    }
    RELEASE(&tiles);
    cell_map_free(&numbers);
}
