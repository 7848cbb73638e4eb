#include "input/near_net/buried.h"

#include "geometry/triangle.h"

#define GRAZING (2 * CRACK_WIDTH)

enum { RAYS = 8 };

typedef struct {
    const Mesh *mesh;
    Vec3 from, to;
    Points crossings; /* distinct ones */
} Ray;

static bool add_crossing(void *context, int triangle, int label) {
    (void)label;
    Ray *ray = context;
    Vec3 where;
    if (!segment_pierces(ray->from, ray->to, &ray->mesh->items[triangle], &where))
        return false;
    FOR_EACH (const Vec3, seen, &ray->crossings)
        if (vec_distance(*seen, where) <= GRAZING)
            return false;
    PUSH(&ray->crossings, where);
    return false;
}

static bool crosses_oddly(const Bvh *bvh, Vec3 from, Vec3 direction, Skip skip) {
    Ray ray = {bvh_mesh(bvh), from, vec_step(from, direction, box_diagonal(bvh_box(bvh))), {0}};
    bvh_search_box(bvh, box_with((Box){from, from}, ray.to), skip, add_crossing, &ray);
    bool odd = ray.crossings.count % 2;
    RELEASE(&ray.crossings);
    return odd;
}

typedef struct {
    const Mesh *mesh;
    const Triangle *triangle;
} Probe;

static bool touches_probe(void *context, int triangle, int label) {
    (void)label;
    const Probe *probe = context;
    return triangles_within(probe->triangle, &probe->mesh->items[triangle], GRAZING);
}

/* What never meets the surface is all on one side of it, so rays from anywhere on it can vote. */
bool is_buried(const Bvh *bvh, const Ints *triangles, Skip skip) {
    const Mesh *mesh = bvh_mesh(bvh);
    for (int i = 0, even = 0; i < RAYS; i++) {
        Vec3 from = triangle_centre(&mesh->items[triangles->items[i * triangles->count / RAYS]]);
        Vec3 direction = vec_scale(vec_unit_axis(i % 3), i % 2 ? -1 : 1);
        even += !crosses_oddly(bvh, from, direction, skip);
        if (even > RAYS / 4)
            return false;
    }
    FOR_EACH (const int, t, triangles) {
        Probe probe = {mesh, &mesh->items[*t]};
        if (bvh_search_near(bvh, probe.triangle, GRAZING, skip, touches_probe, &probe))
            return false;
    }
    return true;
}
