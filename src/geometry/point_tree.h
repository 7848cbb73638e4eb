/* Distances to a set of points, by a k-d tree. */
#ifndef GEOMETRY_POINT_TREE_H
#define GEOMETRY_POINT_TREE_H

#include "base/array.h"

typedef struct {
    Points points;       /* each range has its median in the middle */
    unsigned char *axis; /* along which the median at the same index divides its range */
} PointTree;

PointTree point_tree_create(const Points *points);
void point_tree_free(PointTree *tree);

/* INFINITY for an empty tree. */
double point_tree_distance(const PointTree *tree, Vec3 point);
bool point_tree_within(const PointTree *tree, Vec3 point, double distance);

#endif
