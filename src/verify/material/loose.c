#include "verify/material/loose.h"

#include "geometry/point_tree.h"
#include "geometry/trim.h"

static const double COARSE_PATCH = 0.3, FINE_PATCH = 0.12;

typedef struct {
    const RemnantDef *def;
    PointTree contacts;
    double near; /* what cuts take farther than this from a contact is not looked for at first */
    bool thorough;
    LastDistance last;
} Trimmer;

static PatchVerdict judge(void *context, const Patch *patch) {
    Trimmer *trimmer = context;
    const CutterStrokes *strokes = trimmer->def->strokes;
    double reach = trimmer->def->reach + REACH_SLACK, radius = patch->radius;
    double distance = point_tree_distance_up_to(&trimmer->contacts, patch->centre,
                                                trimmer->near + radius, &trimmer->last);
    if (distance + radius <= reach)
        return PATCH_DROP;
    if (trimmer->thorough && distance > radius + REACH_SLACK &&
        workpiece_buries(trimmer->def->workpiece, patch->centre))
        return PATCH_DROP;
    if (distance - radius > trimmer->near)
        return PATCH_KEEP;
    if (radius > 1)
        return PATCH_MIXED;
    if (!strokes_cover(strokes, patch->centre, -radius))
        return distance - radius > reach ? PATCH_KEEP : PATCH_MIXED;
    return strokes_cover(strokes, patch->centre, radius) ? PATCH_DROP : PATCH_MIXED;
}

Mesh loose_surface(const RemnantDef *def, const Points *contacts, Look look) {
    Trimmer trimmer = {def, point_tree_create(contacts), .near = def->reach + REACH_SLACK};
    FOR_EACH (const CutterStroke, stroke, def->strokes)
        trimmer.near = greater(trimmer.near, 2 * stroke->tool->cutter_radius + 2 * COARSE_PATCH);
    trimmer.thorough = look == LOOK_FINE;
    trimmer.near = trimmer.thorough ? INFINITY : trimmer.near;
    TrimDef trim = {judge, &trimmer, look == LOOK_FINE ? FINE_PATCH : COARSE_PATCH,
                    look == LOOK_COARSE};
    Mesh surface = {0};
    FOR_EACH (const int, t, &def->workpiece->triangles[def->support])
        triangle_trim(&def->workpiece->mesh->items[*t], &trim, &surface);
    point_tree_free(&trimmer.contacts);
    return surface;
}
