#include "geometry/point_tree.h"

#include "base/box.h"

enum { LEAF_SIZE = 16 };

static int along_axis(const void *a, const void *b, void *axis) {
    double left = vec_at(*(const Vec3 *)a, *(int *)axis),
           right = vec_at(*(const Vec3 *)b, *(int *)axis);
    return (left > right) - (left < right);
}

static void arrange(PointTree *tree, size_t first, size_t end) {
    if (end - first <= LEAF_SIZE)
        return;
    Box box = box_empty();
    for (size_t i = first; i < end; i++)
        box = box_with(box, tree->points.items[i]);
    int axis = box_longest_axis(box);
    qsort_r(tree->points.items + first, end - first, sizeof(Vec3), along_axis, &axis);
    size_t middle = (first + end) / 2;
    tree->axis[middle] = (unsigned char)axis;
    arrange(tree, first, middle);
    arrange(tree, middle + 1, end);
}

PointTree point_tree_create(const Points *points) {
    PointTree tree = {.axis = ALLOCATE(unsigned char, points->count)};
    RESERVE(&tree.points, points->count);
    FOR_EACH (const Vec3, point, points)
        PUSH(&tree.points, *point);
    arrange(&tree, 0, tree.points.count);
    return tree;
}

void point_tree_free(PointTree *tree) {
    RELEASE(&tree->points);
    free(tree->axis);
}

static double least_square(const PointTree *tree, size_t first, size_t end, Vec3 point,
                           double best) {
    if (end - first <= LEAF_SIZE) {
        for (size_t i = first; i < end; i++)
            best = lesser(best, vec_distance2(tree->points.items[i], point));
        return best;
    }
    size_t middle = (first + end) / 2;
    Vec3 median = tree->points.items[middle];
    double beyond = vec_at(vec_sub(point, median), tree->axis[middle]);
    size_t starts[2] = {first, middle + 1}, ends[2] = {middle, end}, side = beyond > 0;
    best = least_square(tree, starts[side], ends[side], point,
                        lesser(best, vec_distance2(median, point)));
    return beyond * beyond < best ? least_square(tree, starts[!side], ends[!side], point, best)
                                  : best;
}

double point_tree_distance(const PointTree *tree, Vec3 point) {
    return sqrt(least_square(tree, 0, tree->points.count, point, INFINITY));
}

static bool any_within(const PointTree *tree, size_t first, size_t end, Vec3 point, double square) {
    if (end - first <= LEAF_SIZE) {
        while (first < end && vec_distance2(tree->points.items[first], point) > square)
            first++;
        return first < end;
    }
    size_t middle = (first + end) / 2;
    Vec3 median = tree->points.items[middle];
    double beyond = vec_at(vec_sub(point, median), tree->axis[middle]);
    size_t starts[2] = {first, middle + 1}, ends[2] = {middle, end}, side = beyond > 0;
    return vec_distance2(median, point) <= square ||
           any_within(tree, starts[side], ends[side], point, square) ||
           (beyond * beyond <= square &&
            any_within(tree, starts[!side], ends[!side], point, square));
}

bool point_tree_within(const PointTree *tree, Vec3 point, double distance) {
    return any_within(tree, 0, tree->points.count, point, distance * distance);
}
