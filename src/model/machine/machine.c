#include "model/machine/machine.h"

/* Well within what the verifier allows. */
static const double TILT_ROUNDING = ANGULAR_SLOP / 100;

static bool tilt_in_range(const Machine *machine, Vec3 direction) {
    double tilt = vec_angle(direction, vec(0, 0, 1));
    return tilt >= machine->tilt_min - TILT_ROUNDING && tilt <= machine->tilt_max + TILT_ROUNDING;
}

/* The circle's highest or lowest point may lie between the ends. */
bool machine_keeps_tilt(const Machine *machine, ToolAxis tool, Quat from, Quat to) {
    if (!machine_limits_tilt(machine))
        return true;
    Vec3 a = quat_rotate(from, tool.axis), b = quat_rotate(to, tool.axis);
    if (!tilt_in_range(machine, a) || !tilt_in_range(machine, b))
        return false;
    Vec3 normal = vec_normalize(vec_cross(a, b));
    double rise_at_a = vec_cross(normal, a).z, rise_at_b = vec_cross(normal, b).z;
    if (rise_at_a * rise_at_b >= 0 || vec_angle(a, b) < PADDING)
        return true;
    Vec3 highest = vec_step(vec(0, 0, 1), normal, -normal.z);
    return tilt_in_range(machine, rise_at_a > 0 ? highest : vec_neg(highest));
}

Quat machine_upright(const Machine *machine, ToolAxis tool) {
    return quat_between(tool.axis, vec_leaning(machine->tilt_min, 0));
}

Quat machine_random_turn(const Machine *machine, ToolAxis tool, Rng *rng) {
    assert(machine->turns);
    if (!machine_limits_tilt(machine))
        return rng_rotation(rng);
    double z = rng_range(rng, cos(machine->tilt_max), cos(machine->tilt_min)),
           azimuth = rng_range(rng, 0, 2 * M_PI);
    return quat_between(tool.axis, vec_leaning(acos(z), azimuth));
}
