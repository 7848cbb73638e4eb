#include "planner/rounds/milling_round.h"

/* A support that stays anyway is left whole unless milling takes this share of it. */
static const double WORTHWHILE_SHARE = 0.5;

static Ints worthwhile_in(const Milling *milling) {
    Ints supports = {0};
    FOR_EACH (const Remainder, remainder, &milling->remainders)
        if (milling->operations.count &&
            remainder->secluded <= (1 - WORTHWHILE_SHARE) * remainder->excess)
            PUSH(&supports, remainder->support);
    return supports;
}

static void keep(Scene *scene, const Milling *milling, Removal *removals) {
    Ints cleared = {0};
    FOR_EACH (const Remainder, remainder, &milling->remainders) {
        removals[remainder->support].milled = true;
        if (remainder->secluded == 0)
            PUSH(&cleared, remainder->support);
    }
    scene_remove(scene, &cleared, milling->round);
    scene_leave_stubs(scene, &milling->stubs, milling->round);
    RELEASE(&cleared);
}

bool milling_round(Scene *scene, const Ints *supports, Removal *removals, const MillingDef *def,
                   const PlanningContext *context, Millings *millings, Monitor *monitor) {
    if (supports->count == 0)
        return false;
    scene_remove(scene, supports, context->round);
    Milling milling = milling_plan(supports, def, context, monitor);
    scene_restore(scene, supports);
    Ints worthwhile = worthwhile_in(&milling);
    bool made = worthwhile.count == supports->count;
    if (made) {
        keep(scene, &milling, removals);
        PUSH(millings, milling);
    } else {
        milling_free(&milling);
        made = milling_round(scene, &worthwhile, removals, def, context, millings, monitor);
    }
    RELEASE(&worthwhile);
    return made;
}
