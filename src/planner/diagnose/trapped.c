#include "planner/diagnose/trapped.h"

#include "geometry/rays.h"
#include "geometry/triangle.h"
#include "planner/exits/way_out.h"

enum { HALVINGS = 12, VIEWS = 400 };

/* With more of the sky in view than this, a piece is hooked or wedged, and not shut in. */
static const double OPEN_SHARE = 0.2;

static const double ROOM_TO_SPARE = 0.5, REMEDY_STEP = 0.5;

static double free_distance(WayQuery *query, Vec3 direction, Hit *hit) {
    Pose home = loose_piece_home(query->piece);
    double clear = 0, blocked = box_diagonal(query->world->bounds);
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (clear + blocked) / 2;
        Hit met;
        if (loose_piece_clears(query->piece, query->world, &query->rules, home,
                               pose_moved(home, direction, middle), &met)) {
            clear = middle;
        } else {
            blocked = middle;
            *hit = met;
        }
    }
    return clear;
}

static Vec3 nearest_touch(const WayQuery *query, Pose pose, const Hit *hit) {
    const World *world = query->world;
    Nearest best = {.point = pose.tip, .distance = INFINITY};
    FOR_EACH (const Triangle, t, &query->piece->surface) {
        Vec3 point = pose_apply(pose, triangle_centre(t));
        for (int i = 0; i < 4; point = pose_apply(pose, t->v[i++ % 3])) {
            Nearest near = hit->support == NONE
                               ? bvh_nearest(world->fixed_bvh, point, best.distance, NULL, NULL)
                               : bvh_nearest_among(world->support_bvh, point, best.distance,
                                                   world_only(world, hit->support));
            best = near.triangle >= 0 ? near : best;
        }
    }
    return best.point;
}

/* Of the ways that the tool came, or else of all, the pull that gets farthest. */
static void find_jam(WayQuery *query, Diagnosis *diagnosis) {
    Pose home = loose_piece_home(query->piece), end = home;
    Hit hit = {.support = NONE};
    double farthest = -1;
    size_t count = query->openings.count ? query->likely_pulls : query->pulls.count;
    for (size_t i = 0; i < count; i++) {
        Hit met = {.support = NONE};
        double distance = free_distance(query, query->pulls.items[i], &met);
        if (distance > farthest && met.obstacle != OBSTACLE_NONE) {
            farthest = distance;
            end = pose_moved(home, query->pulls.items[i], distance);
            hit = met;
        }
    }
    PUSH(&diagnosis->jam.path, home);
    PUSH(&diagnosis->jam.path, end);
    diagnosis->jam.point = nearest_touch(query, end, &hit);
    diagnosis->obstacle = hit.obstacle;
}

static bool is_shut_in(const WayQuery *query, Rng *rng) {
    const Mesh *surface = &query->piece->surface;
    int open = 0;
    for (int i = 0; i < VIEWS; i++) {
        Vec3 from = vec_add(query->piece->centre,
                            triangle_centre(&surface->items[rng_below(rng, surface->count)]));
        Vec3 to = vec_step(from, rng_direction(rng), 2 * box_diagonal(query->world->bounds));
        open += !segment_is_blocked(query->world->fixed_bvh, from, to, SKIP_NOTHING);
    }
    return open < OPEN_SHARE * VIEWS;
}

/* Across a round opening, centred on the piece, that it can be pulled straight out of. */
static double width_across(const LoosePiece *piece, Vec3 direction) {
    double radius = 0;
    for (size_t i = 0; i < 3 * piece->surface.count; i++)
        radius =
            greater(radius, vec_length(vec_cross(piece->surface.items[i / 3].v[i % 3], direction)));
    return 2 * radius;
}

/* The narrowest place on the tool's way out, once that is clear of the contact. */
static double opening_width(const World *world, Pose opening, double reach) {
    double least = INFINITY;
    for (int step = 0; step * REMEDY_STEP < box_diagonal(world->bounds); step++) {
        Vec3 point = pose_apply(opening, vec(0, 0, 2 * reach + step * REMEDY_STEP));
        least = lesser(least, bvh_nearest(world->fixed_bvh, point, least, NULL, NULL).distance);
    }
    return 2 * least;
}

static Remedy wider_opening(const WayQuery *query, double reach) {
    double needed = width_across(query->piece, query->piece->long_axis), present = 0;
    FOR_EACH (const Pose, opening, &query->openings) {
        double across = width_across(query->piece, quat_rotate(opening->turn, vec(0, 0, 1))),
               there = opening_width(query->world, *opening, reach);
        if (opening == query->openings.items || across - there < needed - present) {
            needed = across;
            present = there;
        }
    }
    needed = REMEDY_STEP * ceil((needed + ROOM_TO_SPARE) / REMEDY_STEP);
    double more = REMEDY_STEP * ceil((needed - present) / REMEDY_STEP);
    return more > 0 ? (Remedy){.opening = needed, .wider_by = more} : (Remedy){0};
}

void trapped_explain(const Removal *removal, const PlanningContext *context, Diagnosis *diagnosis) {
    LoosePiece piece = loose_piece_of(removal, context);
    WayQuery query = way_query_begin(&piece, removal, context);
    Rng rng = rng_stream(context->seed, removal->support);
    query.rules.ignored = &(Ints){&piece.support, 1, 1};
    find_jam(&query, diagnosis);
    if (piece.surface.count && diagnosis->obstacle != OBSTACLE_SUPPORT && is_shut_in(&query, &rng))
        diagnosis->remedy = wider_opening(&query, context->reach);
    way_query_end(&query);
    loose_piece_free(&piece);
}
