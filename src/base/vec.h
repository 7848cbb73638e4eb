/* Points and directions in space. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include <math.h>
#include <stdbool.h>

#include "base/tolerance.h"

typedef struct {
    double x, y, z;
} Vec3;

/* Unlike fmin and fmax, these compile to one instruction. Inputs are never NaN. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}
static inline double greater(double a, double b) {
    return a > b ? a : b;
}
static inline double clamp(double value, double low, double high) {
    return lesser(greater(value, low), high);
}
static inline double radians(double angle) {
    return angle * M_PI / 180;
}
static inline double degrees(double angle) {
    return angle * 180 / M_PI;
}

static inline Vec3 vec(double x, double y, double z) {
    return (Vec3){x, y, z};
}
static inline double vec_at(Vec3 v, int axis) {
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}
static inline Vec3 vec_unit_axis(int axis) {
    return vec(axis == 0, axis == 1, axis == 2);
}
static inline Vec3 vec_add(Vec3 a, Vec3 b) {
    return vec(a.x + b.x, a.y + b.y, a.z + b.z);
}
static inline Vec3 vec_sub(Vec3 a, Vec3 b) {
    return vec(a.x - b.x, a.y - b.y, a.z - b.z);
}
static inline Vec3 vec_scale(Vec3 v, double s) {
    return vec(v.x * s, v.y * s, v.z * s);
}
static inline Vec3 vec_neg(Vec3 v) {
    return vec(-v.x, -v.y, -v.z);
}

/* from + distance * direction */
static inline Vec3 vec_step(Vec3 from, Vec3 direction, double distance) {
    return vec_add(from, vec_scale(direction, distance));
}
static inline Vec3 vec_lerp(Vec3 a, Vec3 b, double t) {
    return vec_step(a, vec_sub(b, a), t);
}
static inline double vec_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline Vec3 vec_cross(Vec3 a, Vec3 b) {
    return vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
static inline double vec_length(Vec3 v) {
    return sqrt(vec_dot(v, v));
}
static inline double vec_distance2(Vec3 a, Vec3 b) {
    return vec_dot(vec_sub(a, b), vec_sub(a, b));
}
static inline double vec_distance(Vec3 a, Vec3 b) {
    return sqrt(vec_distance2(a, b));
}
static inline Vec3 vec_min(Vec3 a, Vec3 b) {
    return vec(lesser(a.x, b.x), lesser(a.y, b.y), lesser(a.z, b.z));
}
static inline Vec3 vec_max(Vec3 a, Vec3 b) {
    return vec(greater(a.x, b.x), greater(a.y, b.y), greater(a.z, b.z));
}
static inline bool vec_is_zero(Vec3 v) {
    return v.x == 0 && v.y == 0 && v.z == 0;
}

/* The zero vector for one too short to have a direction. */
static inline Vec3 vec_normalize(Vec3 v) {
    double length = vec_length(v);
    return length > NEGLIGIBLE / 100 ? vec_scale(v, 1 / length) : vec(0, 0, 0);
}

/* Some unit vector at right angles to `v`. */
static inline Vec3 vec_perpendicular(Vec3 v) {
    return vec_normalize(vec_cross(v, vec_unit_axis(fabs(v.x) < fabs(v.y) ? 0 : 1)));
}

/* The direction at an angle `tilt` from +Z. */
static inline Vec3 vec_leaning(double tilt, double azimuth) {
    return vec(sin(tilt) * cos(azimuth), sin(tilt) * sin(azimuth), cos(tilt));
}

static inline double vec_angle(Vec3 a, Vec3 b) {
    return atan2(vec_length(vec_cross(a, b)), vec_dot(a, b));
}

#endif
