#include "verify/material/strokes.h"

/* Between two looks this far apart, a round cutter of 1 mm dips in by less than LINEAR_SLOP. */
static const double LEAST_STEP = 0.08;

void strokes_add(CutterStrokes *strokes, const ToolSolid *tool, const Path *path) {
    assert(path->count > 0);
    for (size_t i = path->count > 1; i < path->count; i++) {
        Pose from = path->items[i ? i - 1 : 0], to = path->items[i];
        Box tips = box_with((Box){from.tip, from.tip}, to.tip);
        PUSH(strokes,
             (CutterStroke){tool, motion_of(to, from), box_grow(tips, tool->input->cutter_length),
                            i + 1 == path->count});
    }
}

double strokes_depth(const CutterStrokes *strokes, Vec3 point, double enough) {
    double deepest = -INFINITY;
    FOR_EACH (const CutterStroke, stroke, strokes) {
        if (!box_contains(stroke->box, point))
            continue;
        const Motion *motion = &stroke->backward;
        double speed = vec_length(motion->slide) +
                       vec_length(motion->turn) * stroke->tool->input->cutter_length + NEGLIGIBLE;
        for (double time = 0;;) {
            double depth = cutter_depth(stroke->tool, pose_unapply(motion_at(motion, time), point));
            deepest = greater(deepest, depth);
            if (deepest >= enough)
                return deepest;
            if (time == 1 || time - depth / speed > 1)
                break;
            time = lesser(time + greater(-depth, LEAST_STEP) / speed, 1);
        }
    }
    return deepest;
}

bool strokes_reach(const CutterStrokes *strokes, Vec3 point, double reach, size_t *hint) {
    for (size_t tried = 0; tried < strokes->count; tried++, *hint = (*hint + 1) % strokes->count) {
        const CutterStroke *stroke = &strokes->items[*hint];
        if (stroke->ends_cut &&
            cutter_is_within(stroke->tool, pose_unapply(stroke->backward.from, point), reach))
            return true;
    }
    return false;
}
