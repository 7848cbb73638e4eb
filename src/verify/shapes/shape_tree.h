/* A rigid body made of convex shapes, under a tree of enclosing cylinders. */
#ifndef SHAPES_SHAPE_TREE_H
#define SHAPES_SHAPE_TREE_H

#include "geometry/bvh.h"
#include "verify/shapes/convex.h"

typedef ARRAY(Convex) Convexes;

typedef struct {
    Convex shape;
    int second; /* child; the first follows its parent. 0 for a leaf */
} ShapeNode;

/* The root comes first. A zeroed one is empty. */
typedef ARRAY(ShapeNode) ShapeTree;

/* Uses up `shapes`. */
ShapeTree shape_tree_of(Convexes *shapes);

Box shape_tree_box(const ShapeTree *tree, Pose pose);

/* Some of the triangles of a hierarchy. */
typedef struct {
    const Bvh *bvh;
    Skip skip;
    TriangleVisitor counts; /* NULL for all that are not skipped */
    void *context;
} Obstacles;

/* A triangle that the moving body does not keep `margin` from, or -1. One that it misses by less
 * than half of LINEAR_SLOP may count too. */
int shape_tree_hit(const ShapeTree *tree, const Motion *motion, const Obstacles *obstacles,
                   double margin);

/* Calls the obstacles' `counts`, perhaps several times, for each triangle that may come that near.
 */
void shape_tree_list(const ShapeTree *tree, const Motion *motion, const Obstacles *obstacles,
                     double margin);

#endif
