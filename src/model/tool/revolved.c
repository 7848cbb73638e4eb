#include "model/tool/revolved.h"

#include "geometry/triangle.h"

/* A piece is searched for inside its enclosing cylinder, so long tapers are cut short. */
static const double LONG_SIDE = 5, MOST_TAPER = 2;

static ProfilePoint between(ProfilePoint a, ProfilePoint b, double t) {
    return (ProfilePoint){a.z + t * (b.z - a.z), a.radius + t * (b.radius - a.radius)};
}

static bool is_long_taper(ProfilePoint a, ProfilePoint b) {
    return b.z - a.z > LONG_SIDE && fabs(b.radius - a.radius) > 0.3;
}

static bool is_hollow(ProfilePoint a, ProfilePoint b, ProfilePoint c) {
    return (b.z - a.z) * (c.radius - a.radius) - (b.radius - a.radius) * (c.z - a.z) >= -NEGLIGIBLE;
}

static bool stays_close(const ProfilePoint *first, const ProfilePoint *last) {
    for (const ProfilePoint *p = first + 1; p < last; p++) {
        Vec3 on_side =
            segment_nearest(outline_point(*first), outline_point(*last), outline_point(*p));
        if (vec_distance(on_side, outline_point(*p)) >
            greater(OUTLINE_TOLERANCE, OUTLINE_LOOSENING / 4 * p->z))
            return false;
    }
    return true;
}

/* Andrew's monotone chain from `first`, for as long as the hull stays close to the outline. */
static Ints convex_run(const Outline *outline, int first) {
    const ProfilePoint *p = outline->items;
    Ints hull = {0};
    PUSH(&hull, first);
    for (int next = first + 1; next < (int)outline->count; next++) {
        size_t kept = hull.count;
        while (kept > 1 && is_hollow(p[hull.items[kept - 2]], p[hull.items[kept - 1]], p[next]))
            kept--;
        bool taper = is_long_taper(p[next - 1], p[next]);
        if (!stays_close(&p[hull.items[kept - 1]], &p[next]) ||
            (taper && p[next - 1].z - p[first].z > 1))
            break;
        hull.count = kept;
        PUSH(&hull, next);
        if (taper)
            break;
    }
    return hull;
}

static void add_pieces(Pieces *pieces, const Outline *outline, Vec3 axis, bool cutter) {
    for (int first = 0; first + 1 < (int)outline->count;) {
        Ints run = convex_run(outline, first);
        Outline hull = {0};
        FOR_EACH (const int, i, &run)
            PUSH(&hull, outline->items[*i]);
        PUSH(pieces, piece_revolved(hull, axis, cutter));
        first = LAST(&run);
        RELEASE(&run);
    }
}

static void add_side(Outline *outline, ProfilePoint to) {
    ProfilePoint from = LAST(outline);
    int parts = is_long_taper(from, to) ? (int)ceil(fabs(to.radius - from.radius) / MOST_TAPER) : 1;
    for (int i = 1; i <= parts; i++)
        PUSH(outline, between(from, to, (double)i / parts));
}

static ProfilePoint leaving_point(ProfilePoint inside, ProfilePoint outside, double radius) {
    Vec3 point = segment_leaves_ball(outline_point(inside), outline_point(outside), radius);
    return (ProfilePoint){point.z, point.x};
}

Pieces revolved_pieces(const Outline *outline, Vec3 axis, double cutter_length) {
    Pieces pieces = {0};
    Outline cutter = {0}, body = {0};
    size_t i = 0;
    for (; i < outline->count && vec_length(outline_point(outline->items[i])) <= cutter_length; i++)
        PUSH(&cutter, outline->items[i]);
    if (i > 0 && i < outline->count) {
        ProfilePoint boundary =
            leaving_point(outline->items[i - 1], outline->items[i], cutter_length);
        PUSH(&cutter, boundary);
        PUSH(&body, boundary);
        for (; i < outline->count; i++)
            add_side(&body, outline->items[i]);
    }
    if (cutter.count > 1 && LAST(&cutter).z > cutter.items[0].z + 5 * OUTLINE_TOLERANCE) {
        add_pieces(&pieces, &cutter, axis, true);
        add_pieces(&pieces, &body, axis, false);
    }
    RELEASE(&cutter);
    RELEASE(&body);
    return pieces;
}
