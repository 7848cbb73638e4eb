/* Flat or nearly flat polygons, as triangles. */
#ifndef MESH_EARS_H
#define MESH_EARS_H

#include "base/mesh.h"

/* Appends count - 2 triangles that cover a simple polygon, convex or not, and keep its winding.
 * `corners` is used up. */
void clip_ears(Vec3 *corners, size_t count, Mesh *mesh);

#endif
