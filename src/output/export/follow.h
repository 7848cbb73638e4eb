/* Follows a plan's motion with a machine's, adding points until the two stay within a tolerance.
 * The tip moves straight in both, so only the tool's axis can stray. */
#ifndef EXPORT_FOLLOW_H
#define EXPORT_FOLLOW_H

#include "model/machine/kinematics.h"
#include "model/plan/plan.h"

/* A point of a program, and how the tool gets there from the one before. */
typedef struct {
    Pose pose;
    Attitude attitude;
    const Move *move; /* NULL on the way to or from the station */
    bool rapid;
    double seconds;
} Block;

typedef ARRAY(Block) Blocks;

typedef struct {
    const Kinematics *kinematics; /* NULL for the plan's own slerp: no point is added */
    Vec3 tool_axis;
    AxisLimits limits;
} Follower;

/* The first block of a run. A trunnion's starts level. */
Block follow_start(const Follower *follower, Pose pose);

/* Appends blocks that take the machine along the plan's motion from `from`, where the last block
 * is, to `to`. Returns false if the machine cannot. */
bool follow(const Follower *follower, Pose from, Pose to, Blocks *blocks);

#endif
