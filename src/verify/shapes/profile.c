#include "verify/shapes/profile.h"

#include "geometry/triangle.h"

/* A height at which the mesh has a vertex. Along an edge the radius is convex, so between two
 * levels the mesh lies within the straight line that joins them. */
typedef struct {
    double height;
    double below, at, above; /* the greatest radius */
} Level;

typedef ARRAY(Level) Levels;

static int by_height(const void *a, const void *b) {
    double left = ((const Level *)a)->height, right = ((const Level *)b)->height;
    return (left > right) - (left < right);
}

static Levels levels_of(const Mesh *mesh, Vec3 axis) {
    Levels levels = {ALLOCATE(Level, 3 * mesh->count), 1, 3 * mesh->count};
    for (size_t i = 0; i < levels.capacity; i++)
        levels.items[i].height = vec_dot(mesh->items[i / 3].v[i % 3], axis);
    qsort(levels.items, levels.capacity, sizeof(Level), by_height);
    for (size_t i = 1; i < levels.capacity; i++)
        if (levels.items[i].height > LAST(&levels).height)
            levels.items[levels.count++] = levels.items[i];
    return levels;
}

static void add_edge(Levels *levels, Vec3 low, Vec3 high, Vec3 axis) {
    double bottom = vec_dot(low, axis), top = vec_dot(high, axis);
    Level *level =
        bsearch(&(Level){.height = bottom}, levels->items, levels->count, sizeof(Level), by_height);
    assert(level);
    level->at = greater(level->at, profile_point(low, axis).x);
    for (; bottom < top && level <= &LAST(levels) && level->height <= top; level++) {
        double radius =
            profile_point(vec_lerp(low, high, (level->height - bottom) / (top - bottom)), axis).x;
        level->at = greater(level->at, radius);
        level->below = greater(level->below, level->height > bottom ? radius : 0);
        level->above = greater(level->above, level->height < top ? radius : 0);
    }
}

/* Douglas and Peucker. Appends all that is kept but `first`. */
static void simplify(const Vec3 *first, const Vec3 *last, Points *kept) {
    const Vec3 *worst = NULL;
    double most = PROFILE_TOLERANCE;
    for (const Vec3 *point = first + 1; point < last; point++) {
        double off = vec_distance(*point, segment_nearest(*first, *last, *point));
        worst = off > most ? point : worst;
        most = greater(most, off);
    }
    if (!worst) {
        PUSH(kept, *last);
        return;
    }
    simplify(first, worst, kept);
    simplify(worst, last, kept);
}

Points profile_of(const Mesh *mesh, Vec3 axis) {
    assert(mesh->count > 0);
    Levels levels = levels_of(mesh, axis);
    for (size_t i = 0; i < 3 * mesh->count; i++) {
        Vec3 a = mesh->items[i / 3].v[i % 3], b = mesh->items[i / 3].v[(i + 1) % 3];
        bool rises = vec_dot(a, axis) <= vec_dot(b, axis);
        add_edge(&levels, rises ? a : b, rises ? b : a, axis);
    }
    Points all = {0}, profile = {0};
    FOR_EACH (const Level, level, &levels) {
        PUSH(&all, vec(level->below, 0, level->height));
        PUSH(&all, vec(level->at, 0, level->height));
        PUSH(&all, vec(level->above, 0, level->height));
    }
    assert(all.count > 0);
    PUSH(&profile, all.items[0]);
    simplify(all.items, &LAST(&all), &profile);
    RELEASE(&all);
    RELEASE(&levels);
    return profile;
}

double profile_radius(const Points *profile, double height) {
    size_t low = 0, high = profile->count - 1;
    if (height < profile->items[low].z || height >= profile->items[high].z)
        return 0;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(profile->items[middle].z <= height ? &low : &high) = middle;
    }
    Vec3 a = profile->items[low], b = profile->items[high];
    return a.x + (b.x - a.x) * (height - a.z) / (b.z - a.z);
}

double profile_widest(const Points *profile, double low, double high) {
    double widest = greater(profile_radius(profile, low), profile_radius(profile, high));
    for (const Vec3 *point = profile->items; point <= &LAST(profile) && point->z <= high; point++)
        widest = point->z >= low ? greater(widest, point->x) : widest;
    return widest;
}

double profile_distance(const Points *profile, size_t count, Vec3 point) {
    double least = INFINITY;
    for (size_t i = 1; i < count; i++) {
        Vec3 nearest = segment_nearest(profile->items[i - 1], profile->items[i], point);
        least = lesser(least, vec_distance2(nearest, point));
    }
    return sqrt(least);
}
