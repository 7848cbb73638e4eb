/* Which triangles make up each support. */
#ifndef SCENE_BODIES_H
#define SCENE_BODIES_H

#include "geometry/bvh.h"

typedef ARRAY(Ints) Groups;

/* The triangles that gaps of at most `gap` join, in order of first appearance, leaving out those in
 * a negative `zone`. Overwrites the hierarchy's labels. */
Groups bodies_find(Bvh *bvh, double gap, const int *zone);

#endif
