#include "model/voxel/crossings.h"

/* Rays start off the voxel's centre, where they would run through the edges of regular meshes. */
static const double NUDGE[3] = {0.0137035999, 0.0271828183, -0.0314159265};

/* Both rays along an axis from one sample, with its coordinates on the other two axes. */
typedef struct {
    int u, v, along;
    int sample;
} Line;

typedef struct {
    int axis, u_axis, v_axis;
    Line *lines; /* in order of u, then v */
    size_t count;
} Bundle;

static int by_position(const void *a, const void *b) {
    const Line *left = a, *right = b;
    return left->u != right->u ? left->u - right->u : left->v - right->v;
}

static Bundle bundle_along(int axis, const Cells *samples) {
    Bundle bundle = {axis, (axis + 1) % 3, (axis + 2) % 3, ALLOCATE(Line, samples->count),
                     samples->count};
    for (size_t s = 0; s < samples->count; s++) {
        const int at[3] = {samples->items[s].x, samples->items[s].y, samples->items[s].z};
        bundle.lines[s] = (Line){at[bundle.u_axis], at[bundle.v_axis], at[axis], (int)s};
    }
    qsort(bundle.lines, bundle.count, sizeof(Line), by_position);
    return bundle;
}

/* The first line from `first` on that is not before (u, v). */
static size_t seek(const Bundle *bundle, size_t first, double u, double v) {
    for (size_t end = bundle->count; first < end;) {
        size_t middle = (first + end) / 2;
        const Line *line = &bundle->lines[middle];
        if (line->u < u || (line->u == u && line->v < v))
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

/* `t` has x along the line, and is shifted so that the line runs through whole y and z. */
static void cross(Crossings *crossings, const Triangle *t, int index, const Line *line, int axis) {
    Vec3 start = vec(line->along, line->u, line->v);
    Vec3 a = vec_sub(t->v[0], start), b = vec_sub(t->v[1], start), c = vec_sub(t->v[2], start);
    double wa = vec_cross(b, c).x, wb = vec_cross(c, a).x, wc = vec_cross(a, b).x;
    if (!(wa > 0 && wb > 0 && wc > 0) && !(wa < 0 && wb < 0 && wc < 0))
        return;
    double x = (wa * a.x + wb * b.x + wc * c.x) / (wa + wb + wc);
    PUSH(crossings, (Crossing){line->sample, 2 * axis + (x < 0), index,
                               (wa > 0) == (x > 0) ? 1 : -1, fabs(x)});
}

static Vec3 seen_along(const Bundle *bundle, Vec3 p) {
    return vec(vec_at(p, bundle->axis), vec_at(p, bundle->u_axis) - NUDGE[bundle->u_axis],
               vec_at(p, bundle->v_axis) - NUDGE[bundle->v_axis]);
}

static void cross_bundle(Crossings *crossings, const Mesh *mesh, const Bundle *bundle) {
    for (size_t index = 0; index < mesh->count; index++) {
        const Vec3 *v = mesh->items[index].v;
        Triangle t = {
            {seen_along(bundle, v[0]), seen_along(bundle, v[1]), seen_along(bundle, v[2])}};
        Box box = triangle_box(&t);
        size_t i = seek(bundle, 0, box.low.y, box.low.z);
        while (i < bundle->count && bundle->lines[i].u <= box.high.y) {
            const Line *line = &bundle->lines[i++];
            if (line->v < box.low.z || line->v > box.high.z)
                i = seek(bundle, i, line->u + (line->v > box.high.z), box.low.z);
            else
                cross(crossings, &t, (int)index, line, bundle->axis);
        }
    }
}

static int along_rays(const void *a, const void *b) {
    const Crossing *left = a, *right = b;
    if (left->sample != right->sample)
        return left->sample - right->sample;
    if (left->ray != right->ray)
        return left->ray - right->ray;
    if (left->distance != right->distance)
        return left->distance < right->distance ? -1 : 1;
    return left->sign != right->sign ? left->sign - right->sign : left->triangle - right->triangle;
}

Crossings crossings_find(const Mesh *mesh, const Cells *samples) {
    Crossings crossings = {0};
    for (int axis = 0; axis < 3 && samples->count; axis++) {
        Bundle bundle = bundle_along(axis, samples);
        cross_bundle(&crossings, mesh, &bundle);
        free(bundle.lines);
    }
    if (crossings.count > 1)
        qsort(crossings.items, crossings.count, sizeof(Crossing), along_rays);
    return crossings;
}
