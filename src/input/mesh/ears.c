/* Ear clipping. A fan would bridge the notches of a concave face, and add material to the part. */
#include "input/mesh/ears.h"

#include <string.h>

static Vec3 polygon_normal(const Vec3 *corners, size_t count) {
    Vec3 normal = {0};
    for (size_t i = 2; i < count; i++)
        normal =
            vec_add(normal, triangle_normal(&(Triangle){{corners[0], corners[i - 1], corners[i]}}));
    return normal;
}

static double turn(Vec3 a, Vec3 b, Vec3 c, Vec3 normal) {
    return vec_dot(triangle_normal(&(Triangle){{a, b, c}}), normal);
}

/* Corners that coincide with the ear's own do not spoil it: a bridge to a hole repeats two. */
static bool spoils(const Triangle *ear, Vec3 point, Vec3 normal) {
    for (int k = 0; k < 3; k++)
        if (turn(ear->v[k], ear->v[(k + 1) % 3], point, normal) < 0 ||
            vec_is_zero(vec_sub(point, ear->v[k])))
            return false;
    return true;
}

static Triangle corner_at(const Vec3 *corners, size_t count, size_t at) {
    return (Triangle){{corners[(at + count - 1) % count], corners[at], corners[(at + 1) % count]}};
}

static bool is_ear(const Vec3 *corners, size_t count, size_t at, Vec3 normal) {
    Triangle ear = corner_at(corners, count, at);
    Vec3 facing = triangle_normal(&ear);
    if (vec_is_zero(facing))
        return true;
    if (vec_dot(facing, normal) <= 0)
        return false;
    for (size_t i = 0; i < count; i++)
        if (spoils(&ear, corners[i], normal))
            return false;
    return true;
}

void clip_ears(Vec3 *corners, size_t count, Mesh *mesh) {
    Vec3 normal = polygon_normal(corners, count);
    bool has_ears = true; /* one that crosses itself may not, and becomes a fan */
    for (size_t at = 1; count > 3; count--, at %= count) {
        for (size_t tried = 1; has_ears && !is_ear(corners, count, at, normal); tried++) {
            at = (at + 1) % count;
            has_ears = tried < count;
        }
        PUSH(mesh, corner_at(corners, count, at));
        memmove(corners + at, corners + at + 1, (count - at - 1) * sizeof *corners);
    }
    PUSH(mesh, corner_at(corners, count, 1));
}
