/* Shared vertices for a soup of triangles. */
#ifndef NEAR_NET_WELD_H
#define NEAR_NET_WELD_H

#include "base/mesh.h"

/* Gives corners within `tolerance` of an earlier one its number. Fills `vertex_of`, three entries
 * for each triangle, and returns how many numbers there are. */
int weld_corners(const Mesh *mesh, double tolerance, int *vertex_of);

#endif
