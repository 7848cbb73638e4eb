#include "input/assemble/plate.h"

#define MARGIN 5.0
#define THICKNESS 8.0
#define DEEPEST_TEETH 2.0

/* Build processors put the plate at z = 0, and run supports into it so that they fuse to it. */
static bool teeth_run_below_zero(Box part, Box supports) {
    return supports.low.z < -FLUSH_TOLERANCE &&
           supports.low.z >= -DEEPEST_TEETH - FLUSH_TOLERANCE && supports.high.z > 0 &&
           part.low.z >= -FLUSH_TOLERANCE;
}

void plate_assume(Mesh *plate, Box part, Box supports, Monitor *monitor) {
    Box print = box_union(part, supports), slab = box_grow(print, MARGIN);
    bool teeth = teeth_run_below_zero(part, supports);
    slab.high.z = teeth ? 0 : print.low.z;
    slab.low.z = slab.high.z - THICKNESS;
    mesh_add_box(plate, slab);
    if (teeth)
        monitor_note(monitor, SR_NOTE_INFO,
                     "assumed a plate at z = 0, with the supports running %.3g mm into it; "
                     "--plate gives the real one",
                     -supports.low.z);
    else
        monitor_note(
            monitor, SR_NOTE_INFO,
            "assumed a plate under the lowest point, at z = %g; --plate gives the real one",
            round(slab.high.z / STATED_ROUNDING) * STATED_ROUNDING + 0.0);
}
