/* Distances to a set of points, by a k-d tree. */
#ifndef GEOMETRY_POINT_TREE_H
#define GEOMETRY_POINT_TREE_H

#include "base/array.h"
#include "base/box.h"

typedef struct {
    Points points; /* each half of each stretch lies together */
    Box *boxes;    /* of those stretches, numbered as in a heap */
} PointTree;

PointTree point_tree_create(const Points *points);
void point_tree_free(PointTree *tree);

/* INFINITY for an empty tree. */
double point_tree_distance(const PointTree *tree, Vec3 point);
bool point_tree_within(const PointTree *tree, Vec3 point, double distance);

/* The last distance that was found, from which those of points near it follow. Start with zeros. */
typedef struct {
    Vec3 point;
    double distance;
} LastDistance;

/* The distance or, if that is surely more than `enough`, a figure between the two. */
double point_tree_distance_up_to(const PointTree *tree, Vec3 point, double enough,
                                 LastDistance *last);

#endif
