/* Shells that lie wholly within the material of others. */
#ifndef NEAR_NET_BURIED_H
#define NEAR_NET_BURIED_H

#include "geometry/bvh.h"

/* Whether these triangles of the hierarchy's mesh are inside the solid that is left after `skip`,
 * and never meet its surface. The solid may have holes, duplicate triangles and any winding. */
bool is_buried(const Bvh *bvh, const Ints *triangles, Skip skip);

#endif
