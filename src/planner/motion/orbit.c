#include "planner/motion/orbit.h"

static const double ARC_STEP = M_PI / 6;

/* Straight away from the face of the scene's box that the tool is beyond, and then out to `radius`.
 */
static Vec3 far_out(const MotionValidator *validator, Pose pose, double radius) {
    Box tool = tool_box(validator->tool, pose), scene = validator->world->bounds;
    Vec3 away = {0};
    double widest = -INFINITY;
    for (int k = 0; k < 3; k++) {
        double above = vec_at(vec_sub(tool.low, scene.high), k),
               below = vec_at(vec_sub(scene.low, tool.high), k);
        if (greater(above, below) > widest)
            away = vec_scale(vec_unit_axis(k), above > below ? 1 : -1);
        widest = greater(widest, greater(above, below));
    }
    Vec3 offset = vec_sub(pose.tip, box_centre(scene));
    double along = vec_dot(offset, away), lack = radius * radius - vec_dot(offset, offset);
    return vec_step(pose.tip, away, lack > 0 ? sqrt(along * along + lack) - along : 0);
}

static void add_arc(Vec3 centre, double radius, Vec3 from, Vec3 to, Quat turn, Path *path) {
    Quat whole = quat_between(from, to);
    int steps = 1 + (int)(vec_angle(from, to) / ARC_STEP);
    for (int i = 0; i <= steps; i++)
        PUSH(path, (Pose){vec_step(centre,
                                   quat_rotate(
                                       quat_slerp(quat_identity(), whole, (double)i / steps), from),
                                   radius),
                          turn});
}

static void add_turn(const MotionValidator *validator, Vec3 tip, Quat from, Quat to, Path *path) {
    Quats via = {0};
    validator->machine.reorient(&validator->machine, tool_axis(validator->tool), from, to, &via);
    FOR_EACH (const Quat, turn, &via)
        PUSH(path, (Pose){tip, *turn});
    RELEASE(&via);
}

void orbit_between(const MotionValidator *validator, Pose from, Pose to, Vec3 over, Path *path) {
    Vec3 centre = box_centre(validator->world->bounds);
    double clear = box_diagonal(validator->world->bounds) / 2 + validator->tool->extent +
                   validator->rules.clearance + 1;
    double radius = clear / cos(ARC_STEP / 2);
    Vec3 start = far_out(validator, from, radius), end = far_out(validator, to, radius);
    PUSH(path, (Pose){start, from.turn});
    add_arc(centre, radius, vec_normalize(vec_sub(start, centre)), over, from.turn, path);
    if (validator->machine.turns)
        add_turn(validator, vec_step(centre, over, radius), from.turn, to.turn, path);
    add_arc(centre, radius, over, vec_normalize(vec_sub(end, centre)), to.turn, path);
    PUSH(path, (Pose){end, to.turn});
}
