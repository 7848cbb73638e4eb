#include "output/export/trunnion.h"

double trunnion_tilt_needed(const Move *moves, size_t count, Vec3 tool_axis) {
    double lowest = 1;
    for (const Move *move = moves; move < moves + count; move++) {
        for (size_t i = 0; i < move->path.count; i++) {
            Quat from = move->path.items[i ? i - 1 : 0].turn, to = move->path.items[i].turn;
            Vec3 start = quat_rotate(from, tool_axis);
            Vec3 swing = quat_to_vector(quat_mul(to, quat_inverse(from)));
            /* The axis runs round a cone, so its height is a sinusoid in the angle turned. */
            Vec3 pivot = vec_normalize(swing);
            double middle = pivot.z * vec_dot(pivot, start);
            double cosine = start.z - middle, sine = vec_cross(pivot, start).z;
            if (atan2(sine, cosine) + M_PI <= vec_length(swing))
                lowest = lesser(lowest, middle - hypot(sine, cosine));
            lowest = lesser(lowest, quat_rotate(to, tool_axis).z);
        }
    }
    return acos(greater(lowest, -1));
}

bool trunnion_limit_tilt(const SrTrunnion *trunnion, double tilt, Follower *follower,
                         SrError *error) {
    const double *range = trunnion->a_range;
    double high = radians(trunnion->conventional ? -range[0] : range[1]);
    double low = radians(trunnion->conventional ? -range[1] : range[0]);
    double needed = tilt - follower->limits.tolerance / 4;
    follower->limits.a_high = high >= needed ? high : 0;
    follower->limits.a_low = -low >= needed ? low : 0;
    if (greater(high, -low) >= needed)
        return true;
    return FAIL(error,
                "the tool tilts %.1f degrees from +Z, and --a-range is %g,%g; plan again with "
                "--machine 5-axis --max-tilt %g",
                degrees(tilt), range[0], range[1], greater(-range[0], range[1]));
}

/* While the table is still level, it may as well face the way that it will tilt. */
static void skip_first_turn(Blocks *blocks) {
    size_t level = 0;
    while (level < blocks->count && blocks->items[level].attitude.a == 0)
        level++;
    for (size_t i = 0; i < level; i++)
        blocks->items[i].attitude.c = blocks->items[level - 1].attitude.c;
}

bool trunnion_wind(const SrTrunnion *trunnion, double c_before, Blocks *blocks, SrError *error) {
    skip_first_turn(blocks);
    double sense = trunnion->conventional ? -1 : 1, least = INFINITY, most = -INFINITY;
    FOR_EACH (Block, block, blocks) {
        block->attitude.a *= sense;
        block->attitude.c *= sense;
        least = lesser(least, block->attitude.c);
        most = greater(most, block->attitude.c);
    }
    const double *range = trunnion->c_range, turn = 2 * M_PI;
    double turns = round((c_before - blocks->items[0].attitude.c) / turn);
    if (!trunnion->c_wrapped) {
        double fewest_turns = ceil((radians(range[0]) - least) / turn - NEGLIGIBLE);
        double most_turns = floor((radians(range[1]) - most) / turn + NEGLIGIBLE);
        if (fewest_turns > most_turns)
            return FAIL(error,
                        "the table must turn from C %.1f to %.1f without a break, which fits "
                        "nowhere in --c-range %g,%g",
                        degrees(least), degrees(most), range[0], range[1]);
        turns = clamp(turns, fewest_turns, most_turns);
    }
    FOR_EACH (Block, block, blocks)
        block->attitude.c += turns * turn;
    return true;
}
