/* What straight lines tell about a mesh. */
#ifndef GEOMETRY_RAYS_H
#define GEOMETRY_RAYS_H

#include "geometry/bvh.h"

bool segment_is_blocked(const Bvh *bvh, Vec3 from, Vec3 to, Skip skip);

/* Whether `point` is inside a solid, each label being one. It counts crossings, so winding does not
 * matter, and it says yes only when several rays agree, so a hole makes it err toward outside. */
bool solid_contains(const Bvh *bvh, Vec3 point, Skip skip);

/* Whether `point` is inside shells that may overlap each other, or be open at an end. Sheets
 * enclose nothing. */
bool shells_enclose(const Bvh *bvh, Vec3 point, Skip skip);

#endif
