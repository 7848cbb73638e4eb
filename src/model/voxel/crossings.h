/* Where the six axis rays from each of many voxels cross a mesh, found in three passes over it. */
#ifndef VOXEL_CROSSINGS_H
#define VOXEL_CROSSINGS_H

#include "base/mesh.h"
#include "model/voxel/bricks.h"

enum { RAYS = 6 };

typedef struct {
    int sample, ray, triangle;
    int sign; /* 1 when the ray leaves through the triangle's front, else -1 */
    double distance;
} Crossing;

typedef ARRAY(Crossing) Crossings;

/* In order of sample, ray, distance and sign. `mesh` is in voxel units. */
Crossings crossings_find(const Mesh *mesh, const Cells *samples);

#endif
