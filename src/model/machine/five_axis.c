/* A spinning tool that turns as it moves, within a range of tilts. */
#include "model/machine/machine.h"
#include "model/machine/orientations.h"

static const double FINEST_SWING = 50 * ANGULAR_SLOP;

static Quats orientations(const Machine *machine, ToolAxis tool, int count) {
    return orientations_directions(count, tool.axis, machine->tilt_min, machine->tilt_max);
}

/* To the middle of the range, and round at that tilt in small steps. */
static void reorient(const Machine *machine, ToolAxis tool, Quat from, Quat to, Quats *via) {
    Vec3 a = quat_rotate(from, tool.axis), b = quat_rotate(to, tool.axis);
    double tilt = (machine->tilt_min + machine->tilt_max) / 2, first = atan2(a.y, a.x);
    double change = remainder(atan2(b.y, b.x) - first, 2 * M_PI);
    /* A great circle over an azimuth step s strays from its parallel by at most about s^2 / 16. */
    int steps =
        1 + (int)(fabs(change) / clamp(2 * sqrt(machine->tilt_max - tilt), FINEST_SWING, 1));
    for (int i = 0; i <= steps; i++)
        PUSH(via, quat_between(tool.axis, vec_leaning(tilt, first + change * i / steps)));
}

Machine five_axis_machine(const MachineDef *def) {
    Machine machine = free_machine(def);
    machine.spindle = SPINDLE_ALWAYS;
    machine.turns = def->tilt_max > 0;
    machine.tilt_min = def->tilt_min;
    machine.tilt_max = def->tilt_max;
    machine.orientations = orientations;
    if (machine_limits_tilt(&machine))
        machine.reorient = reorient;
    return machine;
}
