/* Evenly spread orientations, exactly as many as are asked for. */
#ifndef MACHINE_ORIENTATIONS_H
#define MACHINE_ORIENTATIONS_H

#include "base/pose.h"

/* A grid on SO(3) by the Hopf fibration. */
Quats orientations_hopf(int count);

/* For a solid of revolution: rotations that point its `axis` in directions spread over the zone of
 * the sphere between two tilts from +Z, in radians. */
Quats orientations_directions(int count, Vec3 axis, double tilt_min, double tilt_max);

#endif
