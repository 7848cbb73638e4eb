#include "planner/motion/shorten.h"

#include <string.h>

enum { PASSES = 5, SHORTCUTS_PER_PASS = 6 };

/* A change must save this share of the path's length to be worth checking. */
static const double LEAST_GAIN = 0.004;

static double gap(const Space *space, Pose a, Pose b) {
    return space->distance(space->context, a, b);
}

double path_length(const Space *space, const Path *path) {
    double length = 0;
    for (size_t i = 1; i < path->count; i++)
        length += gap(space, path->items[i - 1], path->items[i]);
    return length;
}

/* Halves the leap until it is clear, so a long path takes few checks. */
void path_prune(const Space *space, Path *path) {
    size_t kept = 1;
    for (size_t at = 0; at + 1 < path->count;) {
        size_t leap = path->count - 1 - at;
        while (leap > 1 &&
               !space->connects(space->context, path->items[at], path->items[at + leap]))
            leap = (leap + 1) / 2;
        at += leap;
        path->items[kept++] = path->items[at];
    }
    path->count = kept;
}

/* A point on the motion from pose `index` to the next. */
typedef struct {
    size_t index;
    Pose pose;
} Place;

static Place place_at(const Space *space, const Path *path, double along) {
    size_t i = 0;
    double length = gap(space, path->items[0], path->items[1]);
    for (; along > length && i + 2 < path->count; i++) {
        along -= length;
        length = gap(space, path->items[i + 1], path->items[i + 2]);
    }
    return (Place){i, space->between(space->context, path->items[i], path->items[i + 1],
                                     lesser(along / (length + NEGLIGIBLE), 1))};
}

static void bridge(Path *path, Place from, Place to) {
    size_t tail = path->count - to.index - 1;
    RESERVE(path, path->count + 1);
    memmove(path->items + from.index + 3, path->items + to.index + 1, tail * sizeof(Pose));
    path->items[from.index + 1] = from.pose;
    path->items[from.index + 2] = to.pose;
    path->count = from.index + 3 + tail;
}

static void try_shortcut(const Space *space, Path *path, Rng *rng) {
    double length = path_length(space, path), a = rng_unit(rng) * length,
           b = rng_unit(rng) * length;
    Place from = place_at(space, path, lesser(a, b)), to = place_at(space, path, greater(a, b));
    if (from.index < to.index &&
        fabs(a - b) - gap(space, from.pose, to.pose) > LEAST_GAIN * length &&
        space->connects(space->context, from.pose, to.pose))
        bridge(path, from, to);
}

/* Draws a pose toward the straight motion between its neighbours, sliding along what is in the way.
 */
static void tighten(const Space *space, Pose *pose, double least_gain) {
    static const double shares[] = {0.7, 0.35, 0.12};
    Pose before = pose[-1], after = pose[1];
    double first = gap(space, before, *pose), old = first + gap(space, *pose, after);
    Pose straight = space->between(space->context, before, after, first / (old + NEGLIGIBLE));
    for (size_t i = 0; i < COUNT_OF(shares) && old - gap(space, before, after) > least_gain; i++) {
        Pose moved = space->between(space->context, *pose, straight, shares[i]);
        if (space->release(space->context, &moved) &&
            gap(space, before, moved) + gap(space, moved, after) < old - least_gain &&
            space->connects(space->context, before, moved) &&
            space->connects(space->context, moved, after)) {
            *pose = moved;
            return;
        }
    }
}

/* Chaikin's corner cutting, once over. */
static void round_corners(const Space *space, Path *path) {
    double least_gain = LEAST_GAIN * path_length(space, path);
    for (size_t i = path->count - 2; i >= 1; i--) {
        Pose corner = path->items[i];
        Place from = {i - 1, space->between(space->context, corner, path->items[i - 1], 0.3)};
        Place to = {i, space->between(space->context, corner, path->items[i + 1], 0.3)};
        double gain = gap(space, from.pose, corner) + gap(space, corner, to.pose) -
                      gap(space, from.pose, to.pose);
        if (gain > least_gain && space->connects(space->context, from.pose, to.pose))
            bridge(path, from, to);
    }
}

void path_shorten(const Space *space, Path *path, Rng *rng) {
    for (int pass = 0; pass < PASSES && path->count > 2; pass++) {
        double before = path_length(space, path);
        for (int i = 0; i < SHORTCUTS_PER_PASS; i++)
            try_shortcut(space, path, rng);
        path_prune(space, path);
        for (size_t i = 1; i + 1 < path->count; i++)
            tighten(space, &path->items[i], LEAST_GAIN * before);
        if (pass > 0 && path_length(space, path) > 0.99 * before)
            break;
    }
    if (path->count > 2)
        round_corners(space, path);
}
