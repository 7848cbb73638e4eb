/* Cuts supports' triangles along a grid, so that a seam can run anywhere and not only along the
 * edges that the mesh happens to have. */
#ifndef SPLIT_CHOP_H
#define SPLIT_CHOP_H

#include "model/scene/scene.h"

/* Refines the scene's mesh. Returns each triangle's grid cell, or NONE outside these supports. */
Ints chop_supports(Scene *scene, const Ints *supports, double pitch);

/* Whether the edge lies in a plane of the grid. */
bool chop_made_edge(Vec3 from, Vec3 to, double pitch);

/* Puts back together the triangles that no seam crosses. Fills `owner` for the result, which is
 * empty if that restores the input. */
Mesh chop_mend(const Scene *scene, Ints *owner);

#endif
