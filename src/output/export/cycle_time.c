#include "output/export/cycle_time.h"

SrFeeds feeds_default(void) {
    return (SrFeeds){.cut = 300,
                     .retract = 1500,
                     .travel = 3000,
                     .rapid = 10000,
                     .rotary = 3600,
                     .spindle = 10000,
                     .tool_change = 10,
                     .setup_change = 180,
                     .clearing = 60};
}

double feeds_for_move(const SrFeeds *feeds, MoveKind kind) {
    return kind == MOVE_CUT ? feeds->cut : kind == MOVE_RETRACT ? feeds->retract : feeds->travel;
}

double feeds_step_seconds(const SrFeeds *feeds, double feed, double length, double turn_degrees) {
    return 60 * greater(length / feed, turn_degrees / feeds->rotary);
}

/* Roll takes a spinning tool no time. */
static double turn_between(const PlanTool *tool, Quat a, Quat b) {
    return tool->spins ? vec_angle(quat_rotate(a, tool->axis), quat_rotate(b, tool->axis))
                       : quat_angle(a, b);
}

static double move_seconds(const Move *move, const PlanTool *tool, const SrFeeds *feeds) {
    double seconds = 0;
    for (size_t i = 1; i < move->path.count; i++) {
        Pose from = move->path.items[i - 1], to = move->path.items[i];
        seconds += feeds_step_seconds(feeds, feeds_for_move(feeds, move->kind),
                                      vec_distance(from.tip, to.tip),
                                      degrees(turn_between(tool, from.turn, to.turn)));
    }
    return seconds;
}

double cycle_time_seconds(const Plan *plan, const SrFeeds *feeds) {
    double seconds = 0;
    const Move *last = NULL;
    FOR_EACH (const PlanRound, round, &plan->rounds) {
        seconds += last && round->moves.count > 0 ? feeds->clearing : 0;
        FOR_EACH (const Move, move, &round->moves) {
            seconds += last && last->tool != move->tool ? feeds->tool_change : 0;
            seconds += last && last->setup != move->setup ? feeds->setup_change : 0;
            seconds += move->secure_part ? feeds->clearing : 0;
            seconds += move_seconds(move, &plan->tools.items[move->tool], feeds);
            last = move;
        }
    }
    return seconds;
}
