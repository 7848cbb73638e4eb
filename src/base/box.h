/* Axis-aligned boxes. */
#ifndef BASE_BOX_H
#define BASE_BOX_H

#include "base/vec.h"

typedef struct {
    Vec3 low, high;
} Box;

static inline Box box_empty(void) {
    return (Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}
static inline bool box_is_empty(Box box) {
    return box.low.x > box.high.x;
}
static inline Box box_with(Box box, Vec3 point) {
    return (Box){vec_min(box.low, point), vec_max(box.high, point)};
}
static inline Box box_union(Box a, Box b) {
    return (Box){vec_min(a.low, b.low), vec_max(a.high, b.high)};
}
static inline Box box_intersection(Box a, Box b) {
    return (Box){vec_max(a.low, b.low), vec_min(a.high, b.high)};
}
static inline Box box_grow(Box box, double by) {
    return (Box){vec_sub(box.low, vec(by, by, by)), vec_add(box.high, vec(by, by, by))};
}
static inline Box box_around(Vec3 centre, double radius) {
    return box_grow((Box){centre, centre}, radius);
}
static inline Vec3 box_size(Box box) {
    return vec_sub(box.high, box.low);
}
static inline Vec3 box_centre(Box box) {
    return vec_lerp(box.low, box.high, 0.5);
}
/* Bits 0, 1 and 2 choose the high side in X, Y and Z. */
static inline Vec3 box_corner(Box box, int bits) {
    return vec(bits & 1 ? box.high.x : box.low.x, bits & 2 ? box.high.y : box.low.y,
               bits & 4 ? box.high.z : box.low.z);
}
static inline double box_diagonal(Box box) {
    return vec_length(box_size(box));
}

static inline bool box_overlaps(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y &&
           b.low.y <= a.high.y && a.low.z <= b.high.z && b.low.z <= a.high.z;
}

static inline bool box_contains(Box box, Vec3 point) {
    return box_overlaps(box, (Box){point, point});
}

/* How far `box` has to go along a unit direction to be clear of `from`. */
static inline double box_escape(Box box, Box from, Vec3 direction) {
    double least = box_overlaps(box, from) ? INFINITY : 0;
    for (int k = 0; k < 3; k++) {
        double rate = vec_at(direction, k);
        double gap = rate > 0 ? vec_at(from.high, k) - vec_at(box.low, k)
                              : vec_at(from.low, k) - vec_at(box.high, k);
        if (rate != 0)
            least = lesser(least, gap / rate);
    }
    return greater(least, 0);
}

static inline int box_longest_axis(Box box) {
    Vec3 size = box_size(box);
    return size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
}

#endif
