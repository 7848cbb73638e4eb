/* Convex pieces of a solid of revolution. */
#ifndef TOOL_REVOLVED_H
#define TOOL_REVOLVED_H

#include "model/tool/piece.h"

/* The cutter's pieces come first, and end where the outline leaves the ball of `cutter_length`.
 * Empty if the outline starts outside that ball. */
Pieces revolved_pieces(const Outline *outline, Vec3 axis, double cutter_length);

static inline Vec3 outline_point(ProfilePoint p) {
    return vec(p.radius, 0, p.z);
}

#endif
