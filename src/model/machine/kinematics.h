/* How a control takes the tool's axis from one programmed point to the next. */
#ifndef MACHINE_KINEMATICS_H
#define MACHINE_KINEMATICS_H

#include "base/pose.h"

typedef struct {
    Vec3 axis;   /* the tool's, in the part's frame */
    double a, c; /* radians, where there are rotary axes; C is not wrapped */
} Attitude;

typedef struct {
    double tolerance;     /* radians between the machine's axis and the plan's */
    double a_low, a_high; /* radians, on either side of 0 */
} AxisLimits;

typedef struct {
    bool turns, rotary;
    double longest_step; /* radians */
    /* The attitude nearest to `last` that points the tool along `axis`, as far as it can. */
    Attitude (*solve)(const AxisLimits *limits, Attitude last, Vec3 axis);
    Vec3 (*between)(Attitude from, Attitude to, double t);
    /* A bound on the second derivative of `between`. */
    double (*bend)(Attitude from, Attitude to);
    /* How far the busiest axis turns, in radians. */
    double (*travel)(Attitude from, Attitude to);
} Kinematics;

/* The axis never turns; it follows the great circle; A and C each change at a steady rate. */
extern const Kinematics FIXED_KINEMATICS, VECTOR_KINEMATICS, TRUNNION_KINEMATICS;

#endif
