/* Lids over the small holes of a mesh, so that a flood from outside does not get in. */
#ifndef VOXEL_LIDS_H
#define VOXEL_LIDS_H

#include "base/mesh.h"

/* A fan of triangles over each hole of every shell that is nearly closed. Sheets get none. */
Mesh lids_for(const Mesh *mesh);

#endif
