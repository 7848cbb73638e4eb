#include "planner/diagnose/sealed.h"

#include "base/rng.h"
#include "geometry/rays.h"

enum { WALK_STEPS = 40000, PLACES_TRIED = 64 };

/* The longest step over the shortest: at random, and past a corner. */
static const double STEP_RANGE = 500, CORNER_RANGE = 50;

/* The point of the support, near the contact and not buried, that has the most room around it. */
static bool find_open_place(const World *world, int support, Vec3 contact, Rng *rng, Vec3 *place) {
    double most = 0;
    for (int i = 0; i < PLACES_TRIED; i++) {
        Vec3 near = vec_step(contact, rng_direction(rng), 1.5);
        Vec3 point =
            bvh_nearest_among(world->support_bvh, near, INFINITY, world_only(world, support)).point;
        double room = bvh_nearest(world->fixed_bvh, point, 2, NULL, NULL).distance;
        if (room > most && !world_buries(world, point)) {
            most = room;
            *place = point;
        }
    }
    return most > FLUSH_TOLERANCE;
}

/* A random walk in steps of all lengths. Every other step makes for a corner of the mesh, since
 * even the smallest hole is lined with those. */
static bool stays_inside(const World *world, Vec3 point, Rng *rng) {
    Box box = bvh_box(world->fixed_bvh);
    for (int step = 0; step < WALK_STEPS; step++) {
        if (!box_contains(box, point))
            return false;
        Vec3 direction = rng_direction(rng),
             next = vec_step(point, direction,
                             2 * box_diagonal(box) * pow(STEP_RANGE, -rng_unit(rng)));
        if (step % 2) {
            const Triangle *t = &world->fixed.items[rng_below(rng, world->fixed.count)];
            next = vec_step(t->v[step % 3], direction, 2 * pow(CORNER_RANGE, -rng_unit(rng)));
        }
        point = segment_is_blocked(world->fixed_bvh, point, next, SKIP_NOTHING) ? point : next;
    }
    return true;
}

bool contact_is_sealed(const World *world, int support, Vec3 contact, uint64_t seed) {
    Rng rng = rng_stream(seed, support);
    Vec3 place = contact;
    return find_open_place(world, support, contact, &rng, &place) &&
           stays_inside(world, place, &rng);
}
