#include "planner/cuts/target.h"

#include "geometry/cell_map.h"
#include "model/scene/contact_area.h"
#include "planner/cuts/parting_line.h"

static const double PROBE_SPACING = 4;

Vec3 target_aim(const Target *target, Vec3 centre, double radius) {
    Vec3 sum = {0};
    double count = 0, range = hypot(radius + 0.5, target->height) + 0.6;
    FOR_EACH (const Vec3, point, &target->parting)
        if (vec_distance2(*point, centre) <= range * range) {
            sum = vec_add(sum, vec_sub(*point, centre));
            count++;
        }
    return count > 0 ? vec_step(centre, sum, 1 / count) : centre;
}

Vec3 aim_lifted(const World *world, Vec3 aim, double room) {
    Nearest wall = bvh_nearest(world->fixed_bvh, aim, room, NULL, NULL);
    if (wall.triangle < 0)
        return aim;
    return vec_step(wall.point, vec_normalize(vec_sub(aim, wall.point)),
                    world_buries(world, aim) ? -room : room);
}

const uint16_t *target_overlaps(const Target *target, Vec3 aim, size_t orientation_count) {
    size_t best = 0;
    for (size_t i = 1; i < target->probes.count; i++)
        best = vec_distance2(target->probes.items[i], aim) <
                       vec_distance2(target->probes.items[best], aim)
                   ? i
                   : best;
    return target->overlaps ? target->overlaps + best * orientation_count : NULL;
}

static void place_probes(Target *target, const Feature *feature, const World *world, double room) {
    double radius = box_diagonal(feature->box) / 2;
    if (radius <= PROBE_SPACING) {
        PUSH(&target->probes,
             aim_lifted(world, target_aim(target, feature->position, radius), room));
        return;
    }
    target->probes = points_thinned(&target->rim, PROBE_SPACING);
    FOR_EACH (Vec3, probe, &target->probes)
        *probe = aim_lifted(world, target_aim(target, *probe, 0), room);
}

static void add_rim(Points *points, const Feature *feature) {
    FOR_EACH (const RimPoint, point, &feature->rim)
        PUSH(points, point->at);
}

static void add_inside(Target *target, const Feature *feature) {
    if (feature->inside.count == 0)
        return;
    PointTree rim = point_tree_create(&target->rim);
    double deepest = 0;
    FOR_EACH (const Vec3, point, &feature->inside) {
        PUSH(&target->inside, *point);
        if (!point_tree_within(&rim, *point, deepest)) {
            deepest = point_tree_distance(&rim, *point);
            LAST(&target->inside) = target->inside.items[0];
            target->inside.items[0] = *point;
        }
    }
    point_tree_free(&rim);
}

/* To sever a thick support, the blade has to cover what the parting line surrounds too. */
static void add_parting_surface(Target *target, const Scene *scene, int support,
                                const Feature *feature, const PartingLineDef *def) {
    SolidProbe probe = {&scene->world, support,
                        .is_piece = scene->supports.items[support].is_piece};
    Points lifted = {0};
    for (size_t i = 0; i < feature->inside.count; i++)
        PUSH(&lifted, vec_step(feature->inside.items[i], feature->inward.items[i], def->height));
    Points sparse = points_thinned(&lifted, 1.5 * PARTING_DEPTH);
    FOR_EACH (const Vec3, point, &sparse)
        if (solid_probe_at(&probe, *point) &&
            (feature->on == ON_SUPPORT ||
             bvh_nearest(scene->world.fixed_bvh, *point, def->height - PARTING_DEPTH, NULL, NULL)
                     .triangle < 0))
            PUSH(&target->parting, *point);
    RELEASE(&sparse);
    RELEASE(&lifted);
}

static Target target_of(const Scene *scene, int support, const Feature *feature,
                        const PartingLineDef *parting, double room) {
    Target target = {.height = parting->height};
    add_rim(&target.rim, feature);
    add_inside(&target, feature);
    if (feature->on == ON_SUPPORT)
        add_rim(&target.parting, feature);
    else
        target.parting = parting_line_of(scene, support, &target.rim, parting);
    add_parting_surface(&target, scene, support, feature, parting);
    place_probes(&target, feature, &scene->world, room);
    return target;
}

void targets_init(Target *targets, const Scene *scene, int support, const Tool *tool,
                  double clearance, double reach) {
    const Features *features = &scene->supports.items[support].features;
    Points all = {0};
    FOR_EACH (const Feature, feature, features)
        add_rim(&all, feature);
    PointTree rims = point_tree_create(&all);
    double room = tool->blade.radius + clearance;
    /* The blade is widest one radius from the wall; the stub has to stay within the reach. */
    PartingLineDef parting = {lesser(greater(room, clearance + 0.5), 0.8 * reach), clearance + 0.25,
                              &rims};
    FOR_EACH (const Feature, feature, features) {
#pragma omp task if (features->count > FEW_FEATURES) shared(parting)
        targets[feature - features->items] = target_of(scene, support, feature, &parting, room);
    }
#pragma omp taskwait
    point_tree_free(&rims);
    RELEASE(&all);
}

void target_free(Target *target) {
    RELEASE(&target->rim);
    RELEASE(&target->inside);
    RELEASE(&target->parting);
    RELEASE(&target->probes);
    RELEASE(&target->hints);
}
