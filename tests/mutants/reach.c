/* A planner that takes every point of a rim to be within reach. */
#include "planner/cuts/goal.h"

bool mutant(const CutGoal *goal, const Tool *tool, Pose pose,
            Vec3 point) __asm__("__wrap_goal_covers");

bool mutant(const CutGoal *goal, const Tool *tool, Pose pose, Vec3 point) {
    (void)goal;
    (void)tool;
    (void)pose;
    (void)point;
    return true;
}
