/* Fits a run within the travel of an A/C table. */
#ifndef EXPORT_TRUNNION_H
#define EXPORT_TRUNNION_H

#include "base/error.h"
#include "output/export/follow.h"
#include "suppremove/export.h"

/* The greatest angle between the tool's axis and +Z along these moves, in radians. */
double trunnion_tilt_needed(const Move *moves, size_t count, Vec3 tool_axis);

/* Lets `follower` use each side of A that reaches `tilt`. Fails if neither does. */
bool trunnion_limit_tilt(const SrTrunnion *trunnion, double tilt, Follower *follower,
                         SrError *error);

/* Turns the angles that the follower found into the machine's own, with C wound to lie within its
 * range and start near `c_before`. Fails if the run turns the table too far for that. */
bool trunnion_wind(const SrTrunnion *trunnion, double c_before, Blocks *blocks, SrError *error);

#endif
