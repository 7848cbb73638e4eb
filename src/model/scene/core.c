#include "model/scene/core.h"

#include "geometry/cell_grid.h"
#include "geometry/rays.h"

static const double FINEST_PITCH = 0.3, MOST_SEEDS = 1e5;

typedef struct {
    const CoreDef *def;
    const Feature *feature;
    double pitch;
    CellGrid seen;
    ARRAY(Cell) front;
} Core;

static bool is_uncut_material(const Core *core, Vec3 point) {
    const CoreDef *def = core->def;
    /* A piece is open at its seams; only with the others does it enclose anything. */
    Skip others =
        core->feature->on == ON_SUPPORT ? SKIP_NOTHING : world_only(def->world, def->support);
    return !swept_volumes_contain(def->volumes, point) &&
           shells_enclose(def->world->support_bvh, point, others) &&
           !world_buries(def->world, point);
}

static void visit(Core *core, Cell cell) {
    uint8_t *seen = cell_grid_at(&core->seen, cell);
    if (!*seen && is_uncut_material(core, cell_centre(cell, core->pitch)))
        PUSH(&core->front, cell);
    *seen = 1;
}

static bool is_near_fixed(const Core *core, Vec3 point, double distance) {
    return bvh_nearest(core->def->world->fixed_bvh, point, distance, NULL, NULL).triangle >= 0;
}

static void sow(Core *core) {
    bool seam = core->feature->on == ON_SUPPORT;
    Box box = box_grow(core->feature->box, core->pitch / 2);
    Cell low = cell_at(box.low, core->pitch), high = cell_at(box.high, core->pitch), cell;
    for (cell.z = low.z; cell.z <= high.z; cell.z++)
        for (cell.y = low.y; cell.y <= high.y; cell.y++)
            for (cell.x = low.x; cell.x <= high.x; cell.x++)
                if (seam || is_near_fixed(core, cell_centre(cell, core->pitch), core->pitch))
                    visit(core, cell);
}

bool core_holds(const CoreDef *def, const Feature *feature, Vec3 *bridge) {
    Vec3 size = box_size(box_grow(feature->box, FINEST_PITCH));
    Core core = {def, feature,
                 .pitch = greater(FINEST_PITCH, cbrt(size.x * size.y * size.z / MOST_SEEDS))};
    Box near = box_grow(feature->box, def->reach + core.pitch);
    bool holds = false;
    for (sow(&core); core.front.count && !holds;) {
        Cell cell = core.front.items[--core.front.count];
        *bridge = cell_centre(cell, core.pitch);
        holds =
            !box_contains(near, *bridge) ||
            (feature->on != ON_SUPPORT && !is_near_fixed(&core, *bridge, def->reach + SEVER_PITCH));
        for (int side = 0; side < 6; side++) {
            int step = side % 2 ? 1 : -1;
            visit(&core, (Cell){cell.x + step * (side / 2 == 0), cell.y + step * (side / 2 == 1),
                                cell.z + step * (side / 2 == 2)});
        }
    }
    RELEASE(&core.front);
    cell_grid_free(&core.seen);
    return holds;
}
