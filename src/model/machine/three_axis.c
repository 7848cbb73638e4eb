/* A tool that never turns. The part is fixtured anew for each orientation. */
#include "model/machine/machine.h"

enum { FACES = 6 };

/* A machinist would rather fixture square, so those orientations come first. */
static Quats orientations(const Machine *machine, ToolAxis tool, int count) {
    int rolls = tool.spins ? 1 : 4;
    Quats turns = {0};
    for (int i = 0; i < FACES * rolls && count > 2 * FACES * rolls; i++) {
        int side = i / rolls;
        Quat tilt = quat_between(tool.axis,
                                 vec_scale(vec_unit_axis((side / 2 + 2) % 3), side % 2 ? -1 : 1));
        PUSH(&turns,
             quat_mul(tilt, quat_from_vector(vec_scale(tool.axis, M_PI / 2 * (i % rolls)))));
    }
    Quats others =
        free_machine(&(MachineDef){0}).orientations(machine, tool, count - (int)turns.count);
    FOR_EACH (const Quat, turn, &others)
        PUSH(&turns, *turn);
    RELEASE(&others);
    return turns;
}

Machine three_axis_machine(const MachineDef *def) {
    Machine machine = free_machine(def);
    machine.spindle = SPINDLE_OPTIONAL;
    machine.turns = false;
    machine.has_setups = true;
    machine.kinematics = &FIXED_KINEMATICS;
    machine.orientations = orientations;
    return machine;
}
