#include "planner/paths/fixturing.h"

#include "planner/order/setups.h"

/* A tool that does not turn keeps its orientation to the bit. */
static int find(const Quats *known, Quat turn) {
    size_t i = 0;
    while (i < known->count && !quat_equal(known->items[i], turn))
        i++;
    return (int)i;
}

static double squareness(Quat turn) {
    Vec3 up = quat_rotate(turn, vec(0, 0, 1));
    return greater(fabs(up.x), greater(fabs(up.y), fabs(up.z)));
}

static int squarest_first(const void *a, const void *b) {
    double left = squareness(*(const Quat *)a), right = squareness(*(const Quat *)b);
    return (left < right) - (left > right);
}

/* The cover prefers the earlier of two orientations that serve alike. */
static Quats orientations_used(const Removals *removals) {
    Quats known = {0};
    FOR_EACH (const Removal, removal, removals)
        FOR_EACH (const Cut, cut, &removal->cuts)
            FOR_EACH (const Approach, approach, &cut->approaches)
                if (find(&known, approach->end.turn) == (int)known.count)
                    PUSH(&known, approach->end.turn);
    if (known.count)
        qsort(known.items, known.count, sizeof(Quat), squarest_first);
    return known;
}

void fixturing_choose(const Removals *removals, Plan *plan) {
    Quats known = orientations_used(removals);
    if (known.count == 0)
        return;
    ARRAY(Ints) usable = {0};
    FOR_EACH (const Removal, removal, removals)
        FOR_EACH (const Cut, cut, &removal->cuts) {
            Ints own = {0};
            FOR_EACH (const Approach, approach, &cut->approaches)
                ints_add(&own, find(&known, approach->end.turn));
            ints_sort(&own);
            PUSH(&usable, own);
        }
    SetupCover cover = setups_cover(usable.items, usable.count, (int)known.count);
    FOR_EACH (const int, chosen, &cover.chosen)
        PUSH(&plan->setups, known.items[*chosen]);
    plan->setup_lower_bound = cover.lower_bound;
    FOR_EACH (Ints, own, &usable)
        RELEASE(own);
    RELEASE(&usable);
    RELEASE(&cover.chosen);
    RELEASE(&known);
}
