/* The part of a triangle that a test keeps. */
#ifndef GEOMETRY_TRIM_H
#define GEOMETRY_TRIM_H

#include "geometry/polygon.h"

typedef enum { PATCH_KEEP, PATCH_DROP, PATCH_MIXED } PatchVerdict;

/* A convex part of the triangle, and a ball that holds it. */
typedef struct {
    Polygon polygon;
    Vec3 centre;
    double radius;
} Patch;

typedef struct {
    PatchVerdict (*judge)(void *context, const Patch *patch);
    void *context;
    double finest;   /* the radius below which a mixed patch is not halved again */
    bool keep_mixed; /* what becomes of it then */
} TrimDef;

/* Halves across the length, so that a long thin triangle gives few patches. */
void triangle_trim(const Triangle *t, const TrimDef *def, Mesh *kept);

#endif
