#include "model/scene/contact_area.h"

#include "geometry/cell_map.h"
#include "geometry/polygon.h"
#include "geometry/rays.h"
#include "geometry/triangle.h"

/* One cut takes a contact that is this small, and a convex cutter that reaches all of a rim reaches
 * what lies within it. */
static const double SMALL_CONTACT = 2;

/* A sheet has no thickness in a file, and about this much in a print. */
static const double SHEET_THICKNESS = 0.1;

/* Wider contacts are far beyond any cutter, which a coarser look shows as well. */
static const double MOST_SAMPLES = 2e4;

bool solid_probe_at(SolidProbe *probe, Vec3 point) {
    if (vec_distance(point, probe->centre) < probe->radius)
        return probe->inside;
    const Bvh *bvh = probe->world->support_bvh;
    Skip others =
        probe->is_piece ? skip_range(NONE, NONE) : world_only(probe->world, probe->support);
    probe->centre = point;
    probe->radius = bvh_nearest_among(bvh, point, INFINITY, others).distance;
    probe->inside = shells_enclose(bvh, point, others);
    return probe->inside;
}

typedef struct {
    Feature *feature;
    SolidProbe probe;
    Box region;
    double spacing, lift;
    CellMap taken;
    Vec3 normal;
} AreaSampler;

/* The support is looked for a little off the obstacle, on either side, since it may stop short. */
static void try_point(AreaSampler *sampler, Vec3 point) {
    int number = (int)sampler->taken.count + 1;
    if (cell_map_add(&sampler->taken, cell_at(point, sampler->spacing / 2), number) != number)
        return;
    const World *world = sampler->probe.world;
    Vec3 above = vec_step(point, sampler->normal, sampler->lift);
    for (int side = 1; side >= -1; side -= 2)
        if (solid_probe_at(&sampler->probe,
                           vec_step(point, sampler->normal, side * sampler->lift))) {
            bool flipped = side < 0 || world_buries(world, above);
            PUSH(&sampler->feature->inside, point);
            PUSH(&sampler->feature->inward, vec_scale(sampler->normal, flipped ? -1 : 1));
            return;
        }
}

static void cover_triangle(AreaSampler *sampler, const Triangle *t) {
    Triangle halves[2];
    if (triangle_bisect(t, halves) <= 1.5 * sampler->spacing) {
        try_point(sampler, triangle_centre(t));
        return;
    }
    cover_triangle(sampler, &halves[0]);
    cover_triangle(sampler, &halves[1]);
}

static bool cover_obstacle(void *context, int triangle, int label) {
    AreaSampler *sampler = context;
    const Triangle *t = &sampler->probe.world->fixed.items[triangle];
    if ((label == OBSTACLE_PART) != (sampler->feature->on == ON_PART))
        return false;
    Polygon part;
    polygon_from(&part, t);
    for (int k = 0; k < 3; k++)
        polygon_clip_between(&part, vec_unit_axis(k), vec_at(sampler->region.low, k),
                             vec_at(sampler->region.high, k));
    sampler->normal = vec_normalize(triangle_normal(t));
    for (int i = 2; i < part.count && !vec_is_zero(sampler->normal); i++)
        cover_triangle(sampler, &(Triangle){{part.v[0], part.v[i - 1], part.v[i]}});
    return false;
}

/* A seam has no surface of its own, so all of the body within its rim's box stands for it. */
static void cover_seam(AreaSampler *sampler) {
    Vec3 size = box_size(sampler->feature->box);
    int steps[3];
    for (int k = 0; k < 3; k++)
        steps[k] = 1 + (int)(vec_at(size, k) / sampler->spacing);
    for (int i = 0; i < steps[0] * steps[1] * steps[2]; i++) {
        int x = i % steps[0], y = i / steps[0] % steps[1], z = i / steps[0] / steps[1];
        Vec3 point = vec_add(sampler->feature->box.low,
                             vec(size.x * (x + 0.5) / steps[0], size.y * (y + 0.5) / steps[1],
                                 size.z * (z + 0.5) / steps[2]));
        if (solid_probe_at(&sampler->probe, point) && !world_buries(sampler->probe.world, point)) {
            PUSH(&sampler->feature->inside, point);
            PUSH(&sampler->feature->inward, vec(0, 0, 0));
        }
    }
}

static double greatest_face(Vec3 size) {
    return greater(size.x * size.y, greater(size.y * size.z, size.z * size.x));
}

void contact_area_find(Feature *feature, SolidProbe probe, const RimDef *def) {
    Vec3 size = box_size(feature->box);
    double length = box_diagonal(feature->box), face = greatest_face(size);
    feature->area = greater(M_PI / 4 * face, SHEET_THICKNESS * length + LEAST_AREA);
    if (length <= SMALL_CONTACT)
        return;
    AreaSampler sampler = {feature, probe, box_grow(feature->box, def->tolerance),
                           greater(def->spacing, sqrt(face / MOST_SAMPLES)),
                           .lift = def->tolerance + SURFACE_TOLERANCE};
    if (feature->on == ON_SUPPORT) {
        sampler.spacing =
            greater(1.5 * def->spacing, cbrt(size.x * size.y * size.z / MOST_SAMPLES));
        cover_seam(&sampler);
    } else {
        bvh_search_box(probe.world->fixed_bvh, sampler.region, SKIP_NOTHING, cover_obstacle,
                       &sampler);
    }
    Points cells = points_thinned(&feature->inside, 2 * sampler.spacing);
    feature->area = greater(lesser(4 * (double)cells.count * pow(sampler.spacing, 2), face),
                            SHEET_THICKNESS * length);
    RELEASE(&cells);
    cell_map_free(&sampler.taken);
}
