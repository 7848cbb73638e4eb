#include "model/stock/lumps.h"

#include "geometry/point_tree.h"

enum { SEEN = FIRST_FREE_STOCK_FLAG };

typedef struct {
    Stock *stock;
    const LumpsDef *def;
    ARRAY(Cell) front;
} Flood;

static void spread(Flood *flood, Cell cell) {
    uint8_t *states[NEIGHBOURHOOD];
    cell_grid_around(&flood->stock->cells, cell, states);
    for (int n = 0; n < NEIGHBOURHOOD; n++) {
        if (!*states[n] || (*states[n] & SEEN))
            continue;
        Cell next = cell_neighbour(cell, n);
        *states[n] |= SEEN;
        if (!flood->def->cuts ||
            !swept_volumes_contain(flood->def->cuts, cell_centre(next, flood->stock->pitch)))
            PUSH(&flood->front, next);
    }
}

static void add_rims(const LumpsDef *def, Points *held) {
    FOR_EACH (const Feature, feature, def->features)
        FOR_EACH (const RimPoint, point, &feature->rim)
            if (point->exact || !def->exact_only)
                PUSH(held, point->at);
}

/* The surface has to end within the reach of a rim, and the inside within that of the area. */
JoinedLumps lumps_joined(Stock *stock, const LumpsDef *def) {
    Points held = {0};
    add_rims(def, &held);
    PointTree rims = point_tree_create(&held);
    FOR_EACH (const Feature, feature, def->features)
        feature_add_area(feature, &held);
    PointTree areas = point_tree_create(held.count > rims.points.count ? &held : &(Points){0});
    Flood flood = {stock, .def = def};
    JoinedLumps lumps = {0};
    FOR_EACH (const Feature, feature, def->features)
        for (size_t i = 0; feature->on == ON_SUPPORT && i < feature->inside.count; i++)
            PUSH(&held, feature->inside.items[i]);
    FOR_EACH (const Vec3, point, &held)
        spread(&flood, cell_at(*point, stock->pitch));
    while (flood.front.count && (def->whole || !lumps.escapes)) {
        Cell cell = flood.front.items[--flood.front.count];
        Vec3 centre = cell_centre(cell, stock->pitch);
        bool by_area = def->whole || !(*cell_grid_at(&stock->cells, cell) & STOCK_SURFACE);
        if (point_tree_within(&rims, centre, def->reach) ||
            (by_area && point_tree_within(&areas, centre, def->reach))) {
            PUSH(&lumps.cells, centre);
            spread(&flood, cell);
        } else if (!lumps.escapes && !world_buries(stock->world, centre)) {
            lumps.escapes = true;
            lumps.bridge = centre;
        }
    }
    cell_grid_keep_bits(&stock->cells, STOCK_MATERIAL);
    point_tree_free(&rims);
    point_tree_free(&areas);
    RELEASE(&flood.front);
    RELEASE(&held);
    return lumps;
}
