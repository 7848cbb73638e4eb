/* The way between two parked poses that needs no checking: so far out that nothing can be touched.
 */
#ifndef MOTION_ORBIT_H
#define MOTION_ORBIT_H

#include "model/collide/motion_validator.h"

/* Appends the poses between `from` and `to`, passing the scene on its `over` side. */
void orbit_between(const MotionValidator *validator, Pose from, Pose to, Vec3 over, Path *path);

#endif
