#include "planner/milling/choice.h"

#include "geometry/cell_map.h"
#include "geometry/point_tree.h"
#include "geometry/triangle.h"
#include "planner/milling/end_mill.h"

/* A plunge, with its way in and out, takes about as long as milling this many cubes as wide as the
 * cutter. */
static const double CUBES_PER_PLUNGE = 2;

/* Fewer are always pecked. Those along a wall count for more, as each needs a search of its own. */
enum { FEW_PLUNGES = 200, WALL_WEIGHT = 4, SMALL_CONTACT_CUBES = 8 };

bool any_tool_mills(const PlanningContext *context) {
    for (int t = 0; t < context->tool_count; t++)
        if (end_mill_radius(context->tools[t].tool) > 0)
            return true;
    return false;
}

bool can_be_milled(const Scene *scene, int support) {
    return !scene->supports.items[support].is_piece &&
           scene->supports.items[support].features.count > 0;
}

static bool is_too_wide(const Feature *feature, double depth) {
    Points rim = {0};
    for (size_t i = 0; feature->inside.count && i < feature->rim.count; i++)
        PUSH(&rim, feature->rim.items[i].at);
    PointTree tree = point_tree_create(&rim);
    bool wide = false;
    FOR_EACH (const Vec3, point, &feature->inside)
        wide = wide || !point_tree_within(&tree, *point, depth);
    point_tree_free(&tree);
    RELEASE(&rim);
    return wide;
}

static double plunges_for(const Support *support, double diameter) {
    double plunges = 0;
    FOR_EACH (const Feature, feature, &support->features) {
        CellMap cubes = {0};
        FOR_EACH (const RimPoint, point, &feature->rim)
            cell_map_add(&cubes, cell_at(vec_sub(point->at, feature->box.low), diameter / 2), 1);
        plunges += cubes.count > SMALL_CONTACT_CUBES ? WALL_WEIGHT * (double)cubes.count / 2 : 1;
        cell_map_free(&cubes);
    }
    return plunges;
}

static void add_cubes(CellMap *cubes, const Triangle *t, double side) {
    Triangle halves[2];
    if (triangle_bisect(t, halves) <= side) {
        cell_map_add(cubes, cell_at(triangle_centre(t), side), 1);
        return;
    }
    add_cubes(cubes, &halves[0], side);
    add_cubes(cubes, &halves[1], side);
}

static bool is_thicket(const Scene *scene, const Support *support, double diameter) {
    double plunges = plunges_for(support, diameter);
    CellMap cubes = {0};
    for (size_t i = 0; plunges > FEW_PLUNGES && i < support->triangles.count; i++)
        add_cubes(&cubes, &scene->mesh->items[support->triangles.items[i]], diameter);
    /* The cuts deep in a thicket also need it taken apart first, which at least doubles them. */
    bool quicker = plunges > FEW_PLUNGES && (double)cubes.count < 2 * CUBES_PER_PLUNGE * plunges;
    cell_map_free(&cubes);
    return quicker;
}

bool is_for_milling(const PlanningContext *context, int support) {
    const Support *own = &context->scene->supports.items[support];
    double longest = 0;
    for (int t = 0; t < context->tool_count; t++)
        longest = greater(longest, context->tools[t].tool->blade.length);
    FOR_EACH (const Feature, feature, &own->features)
        if (is_too_wide(feature, longest + context->reach))
            return true;
    return is_thicket(context->scene, own, context->tools[0].tool->cutter_diameter);
}

static bool is_thick(const Scene *scene, int support, double reach) {
    const Support *own = &scene->supports.items[support];
    double volume = 0, area = 0;
    FOR_EACH (const int, number, &own->triangles) {
        const Triangle *t = &scene->mesh->items[*number];
        volume +=
            vec_dot(vec_sub(t->v[0], own->features.items[0].position), triangle_normal(t)) / 6;
        area += triangle_area(t);
    }
    return fabs(volume) > area * reach / 3;
}

bool is_in_its_own_way(const Removal *removal) {
    int support = removal->support;
    return removal_waits_on_any(removal, &(Ints){&support, 1, 1});
}

bool fails_for_its_bulk(const Removal *removal, const PlanningContext *context) {
    if (context->require_sever && is_in_its_own_way(removal))
        return true;
    FOR_EACH (const FailureReason, failure, &removal->failures)
        if (failure->too_wide || failure->unsevered ||
            (failure->trapped && is_thick(context->scene, removal->support, context->reach)))
            return true;
    return false;
}
