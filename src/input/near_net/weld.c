#include "input/near_net/weld.h"

#include "geometry/cell_map.h"

/* Cells are wide enough that most corners need look in only one. */
#define CELL_IN_TOLERANCES 15.7

typedef struct {
    Vec3 point;
    int next; /* 1 + the one before it in the same cell, or 0 */
} Vertex;

typedef struct {
    ARRAY(Vertex) vertices;
    CellMap cells; /* to 1 + the latest vertex there */
    double tolerance, pitch;
} Welder;

static int find_in_cell(const Welder *welder, Cell cell, Vec3 point) {
    const int *latest = cell_map_find(&welder->cells, cell);
    for (int at = latest ? *latest : 0; at; at = welder->vertices.items[at - 1].next)
        if (vec_distance(welder->vertices.items[at - 1].point, point) <= welder->tolerance)
            return at - 1;
    return -1;
}

static int vertex_for(Welder *welder, Vec3 point) {
    Box near = box_around(point, welder->tolerance);
    Cell low = cell_at(near.low, welder->pitch), high = cell_at(near.high, welder->pitch);
    for (int32_t x = low.x; x <= high.x; x++)
        for (int32_t y = low.y; y <= high.y; y++)
            for (int32_t z = low.z; z <= high.z; z++) {
                int found = find_in_cell(welder, (Cell){x, y, z}, point);
                if (found >= 0)
                    return found;
            }
    Cell own = cell_at(point, welder->pitch);
    int number = (int)welder->vertices.count;
    int earlier = cell_map_add(&welder->cells, own, number + 1);
    PUSH(&welder->vertices, (Vertex){point, earlier == number + 1 ? 0 : earlier});
    *cell_map_find(&welder->cells, own) = number + 1;
    return number;
}

int weld_corners(const Mesh *mesh, double tolerance, int *vertex_of) {
    Box box = mesh_box(mesh);
    Welder welder = {.tolerance = tolerance,
                     .pitch =
                         greater(CELL_IN_TOLERANCES * tolerance, ROUNDING * box_diagonal(box))};
    RESERVE(&welder.vertices, mesh->count / 2);
    for (size_t i = 0; i < 3 * mesh->count; i++)
        vertex_of[i] = vertex_for(&welder, vec_sub(mesh->items[i / 3].v[i % 3], box.low));
    int count = (int)welder.vertices.count;
    RELEASE(&welder.vertices);
    cell_map_free(&welder.cells);
    return count;
}
