#include "geometry/triangle.h"

Vec3 segment_nearest(Vec3 from, Vec3 to, Vec3 point) {
    Vec3 along = vec_sub(to, from);
    double length2 = vec_dot(along, along);
    return length2 > 0
               ? vec_step(from, along, clamp(vec_dot(vec_sub(point, from), along) / length2, 0, 1))
               : from;
}

/* Whether `point` projects into the triangle, to within rounding. */
static bool projects_inside(const Triangle *t, Vec3 normal, Vec3 point) {
    double rounding = -ROUNDING * vec_dot(normal, normal);
    for (int i = 0; i < 3; i++) {
        Vec3 edge = vec_sub(t->v[(i + 1) % 3], t->v[i]);
        if (vec_dot(vec_cross(edge, vec_sub(point, t->v[i])), normal) < rounding)
            return false;
    }
    return true;
}

Vec3 triangle_nearest(const Triangle *t, Vec3 point) {
    Vec3 normal = triangle_normal(t);
    double area2 = vec_dot(normal, normal);
    if (area2 > NEGLIGIBLE * NEGLIGIBLE && projects_inside(t, normal, point))
        return vec_step(point, normal, vec_dot(vec_sub(t->v[0], point), normal) / area2);
    Vec3 best = segment_nearest(t->v[2], t->v[0], point);
    for (int i = 0; i < 2; i++) {
        Vec3 on_edge = segment_nearest(t->v[i], t->v[i + 1], point);
        if (vec_distance2(on_edge, point) < vec_distance2(best, point))
            best = on_edge;
    }
    return best;
}

bool segment_pierces(Vec3 from, Vec3 to, const Triangle *t, Vec3 *where) {
    Vec3 normal = triangle_normal(t);
    double start = vec_dot(normal, vec_sub(from, t->v[0])),
           end = vec_dot(normal, vec_sub(to, t->v[0]));
    if (start * end > 0 || start == end || vec_dot(normal, normal) <= NEGLIGIBLE * NEGLIGIBLE)
        return false;
    *where = vec_lerp(from, to, start / (start - end));
    return projects_inside(t, normal, *where);
}

static PointPair segments_nearest(Vec3 a0, Vec3 a1, Vec3 b0, Vec3 b1) {
    Vec3 a = vec_sub(a1, a0), b = vec_sub(b1, b0), across = vec_cross(a, b);
    double skew = vec_dot(across, across);
    double s = skew > NEGLIGIBLE * NEGLIGIBLE
                   ? clamp(vec_dot(vec_cross(vec_sub(b0, a0), b), across) / skew, 0, 1)
                   : 0;
    Vec3 on_b = segment_nearest(b0, b1, vec_step(a0, a, s));
    return (PointPair){segment_nearest(a0, a1, on_b), on_b};
}

static PointPair nearer(PointPair a, PointPair b) {
    return vec_distance2(b.on_first, b.on_second) < vec_distance2(a.on_first, a.on_second) ? b : a;
}

PointPair segment_triangle_nearest(Vec3 from, Vec3 to, const Triangle *t) {
    Vec3 through;
    if (segment_pierces(from, to, t, &through))
        return (PointPair){through, through};
    PointPair best = nearer((PointPair){from, triangle_nearest(t, from)},
                            (PointPair){to, triangle_nearest(t, to)});
    for (int i = 0; i < 3; i++)
        best = nearer(best, segments_nearest(from, to, t->v[i], t->v[(i + 1) % 3]));
    return best;
}

static bool apart_along(const Triangle *a, const Triangle *b, Vec3 direction, double distance) {
    double low_a, high_a, low_b, high_b;
    triangle_range(a, direction, &low_a, &high_a);
    triangle_range(b, direction, &low_b, &high_b);
    double gap = greater(low_a - high_b, low_b - high_a);
    return gap > NEGLIGIBLE && gap * gap > distance * distance * vec_dot(direction, direction);
}

static bool edge_within(const Triangle *edges, const Triangle *face, double distance) {
    for (int i = 0; i < 3; i++) {
        PointPair pair = segment_triangle_nearest(edges->v[i], edges->v[(i + 1) % 3], face);
        if (vec_distance2(pair.on_first, pair.on_second) <= distance * distance)
            return true;
    }
    return false;
}

bool triangles_within(const Triangle *a, const Triangle *b, double distance) {
    if (apart_along(a, b, triangle_normal(a), distance) ||
        apart_along(a, b, triangle_normal(b), distance))
        return false;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            Vec3 across =
                vec_cross(vec_sub(a->v[(i + 1) % 3], a->v[i]), vec_sub(b->v[(j + 1) % 3], b->v[j]));
            if (apart_along(a, b, across, distance))
                return false;
        }
    return edge_within(a, b, distance) || edge_within(b, a, distance);
}

double triangle_bisect(const Triangle *t, Triangle halves[2]) {
    int longest = 0;
    double most = 0;
    for (int i = 0; i < 3; i++) {
        double length2 = vec_distance2(t->v[i], t->v[(i + 1) % 3]);
        if (length2 > most) {
            most = length2;
            longest = i;
        }
    }
    Vec3 a = t->v[longest], b = t->v[(longest + 1) % 3], c = t->v[(longest + 2) % 3];
    halves[0] = (Triangle){{a, vec_lerp(a, b, 0.5), c}};
    halves[1] = (Triangle){{vec_lerp(a, b, 0.5), b, c}};
    return sqrt(most);
}

Vec3 segment_leaves_ball(Vec3 inside, Vec3 outside, double radius) {
    Vec3 along = vec_sub(outside, inside);
    double a = vec_dot(along, along), b = vec_dot(inside, along),
           c = vec_dot(inside, inside) - radius * radius;
    return vec_step(inside, along, (sqrt(greater(b * b - a * c, 0)) - b) / a);
}

void triangle_divide_by_ball(const Triangle *t, double radius, Mesh *inside, Mesh *outside) {
    Vec3 corners[2][4];
    int counts[2] = {0, 0};
    for (int i = 0; i < 3; i++) {
        Vec3 a = t->v[i], b = t->v[(i + 1) % 3];
        bool a_out = vec_length(a) > radius, b_out = vec_length(b) > radius;
        corners[a_out][counts[a_out]++] = a;
        for (int side = 0; side < 2 && a_out != b_out; side++)
            corners[side][counts[side]++] =
                a_out ? segment_leaves_ball(b, a, radius) : segment_leaves_ball(a, b, radius);
    }
    for (int side = 0; side < 2; side++)
        for (int i = 2; i < counts[side]; i++)
            PUSH(side ? outside : inside,
                 (Triangle){{corners[side][0], corners[side][i - 1], corners[side][i]}});
}
