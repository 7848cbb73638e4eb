#include "model/scene/sever.h"

#include "geometry/point_tree.h"
#include "geometry/raster.h"
#include "model/scene/core.h"

enum { UNSEEN = 1, REACHED, CUT_AWAY };

typedef struct {
    const World *world;
    int support;
    Box region;
    CellGrid surface;
    const SweptVolumes *volumes;
    ARRAY(Cell) front;
} Flood;

static bool add_surface(void *context, int triangle, int label) {
    (void)label;
    Flood *flood = context;

    raster_triangle(&bvh_mesh(flood->world->support_bvh)->items[triangle], flood->region,
                    SEVER_PITCH, &flood->surface);
    return false;
}

static void spread(Flood *flood, Cell cell) {
    uint8_t *states[NEIGHBOURHOOD];
    cell_grid_around(&flood->surface, cell, states);
    for (int n = 0; n < NEIGHBOURHOOD; n++) {
        if (*states[n] == UNSEEN) {
            Cell next = cell_neighbour(cell, n);
            *states[n] = swept_volumes_contain(flood->volumes, cell_centre(next, SEVER_PITCH))
                             ? CUT_AWAY
                             : REACHED;
            if (*states[n] == REACHED)
                PUSH(&flood->front, next);
        }
    }
}

static Severance flood_from(Flood *flood, const Points *held, double reach) {
    PointTree rims = point_tree_create(held);
    Severance result = {.severed = true};
    FOR_EACH (const Vec3, point, held)
        spread(flood, cell_at(*point, SEVER_PITCH));
    while (flood->front.count && result.severed) {
        Cell cell = flood->front.items[--flood->front.count];
        Vec3 centre = cell_centre(cell, SEVER_PITCH);
        double distance = point_tree_distance(&rims, centre);
        if (distance > reach + SEVER_PITCH && !world_buries(flood->world, centre))
            result = (Severance){.bridge = centre};
        else if (distance <= reach + SEVER_PITCH)
            spread(flood, cell);
    }
    point_tree_free(&rims);
    return result;
}

static Points points_held(const Features *features, bool exact_only) {
    Points held = {0};
    FOR_EACH (const Feature, feature, features)
        FOR_EACH (const RimPoint, point, &feature->rim)
            if (point->exact || !exact_only)
                PUSH(&held, point->at);
    return held;
}

/* The claim should not hang on the contact tolerance, so it must also hold with only the places
 * where the surfaces really meet taken for contacts. */
static Severance flood_both_ways(Flood *flood, const Features *features, double reach) {
    Points all = points_held(features, false), exact = points_held(features, true);
    Severance result = flood_from(flood, &all, reach);
    if (result.severed && exact.count > 0 && exact.count < all.count) {
        cell_grid_replace(&flood->surface, REACHED, UNSEEN);
        Severance strict = flood_from(flood, &exact, reach);
        result = strict.severed ? result : strict;
    }
    RELEASE(&all);
    RELEASE(&exact);
    return result;
}

static Severance judge(Flood flood, const Features *features, double reach) {
    FOR_EACH (const Feature, feature, features) {
        flood.region = box_grow(feature->box, reach + 4 * SEVER_PITCH);
        bvh_search_box(flood.world->support_bvh, flood.region,
                       world_only(flood.world, flood.support), add_surface, &flood);
    }
    Severance result = flood_both_ways(&flood, features, reach);
    /* One convex blade that parts the surface all round takes the inside with it. Several may not.
     */
    CoreDef core = {flood.world, flood.support, reach, flood.volumes};
    FOR_EACH (const Feature, feature, features)
        if (result.severed &&
            !swept_volumes_are_convex_in(flood.volumes, box_grow(feature->box, reach)) &&
            core_holds(&core, feature, &result.bridge))
            result = (Severance){.bridge = result.bridge};
    RELEASE(&flood.front);
    cell_grid_free(&flood.surface);
    return result;
}

static bool is_near_another(const Features *features, size_t own, Vec3 point, double reach) {
    for (size_t f = 0; f < features->count; f++)
        if (f != own && box_contains(box_grow(features->items[f].box, reach + SEVER_PITCH), point))
            return true;
    return false;
}

/* Features are judged apart, which is stricter and can run in parallel. They are judged together
 * only if each bridge so found may lie within the reach of another feature. */
static Severance judge_apart_or_together(const Flood *blank, const Features *features,
                                         double reach) {
    Severance *found = ALLOCATE(Severance, features->count), result = {.severed = true};
    for (size_t f = 0; f < features->count; f++) {
#pragma omp task if (features->count > FEW_FEATURES)
        found[f] = judge(*blank, &(Features){&features->items[f], 1, 1}, reach);
    }
#pragma omp taskwait
    bool doubtful = false;
    for (size_t f = 0; f < features->count && result.severed; f++) {
        doubtful |= !found[f].severed;
        if (!found[f].severed && !is_near_another(features, f, found[f].bridge, reach))
            result = found[f];
    }
    free(found);
    return result.severed && doubtful ? judge(*blank, features, reach) : result;
}

Severance sever_judge(const World *world, int support, const Features *features,
                      const Strokes *strokes, double reach) {
    SweptVolumes volumes = swept_volumes_of(strokes);
    Flood blank = {.world = world, .support = support, .volumes = &volumes};
    Severance result = judge_apart_or_together(&blank, features, reach);
    swept_volumes_free(&volumes);
    return result;
}
