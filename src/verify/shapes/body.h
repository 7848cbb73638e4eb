/* A rigid body made of convex shapes, under a tree of enclosing cylinders. */
#ifndef SHAPES_BODY_H
#define SHAPES_BODY_H

#include "geometry/bvh.h"
#include "verify/shapes/convex.h"

typedef ARRAY(Convex) Convexes;

typedef struct {
    Convex shape;
    int second; /* child; the first follows its parent. 0 for a leaf */
} BodyNode;

/* The root comes first. A zeroed one is empty. */
typedef ARRAY(BodyNode) Body;

/* Uses up `shapes`. */
Body body_of(Convexes *shapes);

Box body_box(const Body *body, Pose pose);

/* Some of the triangles of a hierarchy. */
typedef struct {
    const Bvh *bvh;
    Skip skip;
    TriangleVisitor counts; /* NULL for all that are not skipped */
    void *context;
} Obstacles;

/* A triangle that the moving body does not keep `margin` from, or -1. One that it misses by less
 * than half of LINEAR_SLOP may count too. */
int body_hit(const Body *body, const Motion *motion, const Obstacles *obstacles, double margin);

#endif
