#include "planner/rounds/selection.h"

static void mark_awaited(const Ints *standing, const Removal *removals, bool *awaited) {
    FOR_EACH (const int, support, standing)
        FOR_EACH (const FailureReason, failure, &removals[*support].failures)
            FOR_EACH (const int, blocker, &failure->blockers)
                awaited[*blocker] = true;
}

/* A support that can only be touched while its neighbours stand waits for them, to be severed, if
 * that is unlikely to cost a round: another one follows anyway, and either nothing is held up or
 * there are so few such supports that the front moves on around them. */
static void put_off_the_hampered(Ints *ready, const Ints *standing, Removal *removals,
                                 size_t support_count) {
    bool *awaited = ALLOCATE(bool, support_count);
    size_t going = 0, hampered = 0, kept = 0;
    mark_awaited(standing, removals, awaited);
    FOR_EACH (const int, support, ready) {
        going += awaited[*support];
        hampered += awaited[*support] && removals[*support].hampered;
    }
    FOR_EACH (const int, support, ready) {
        Removal *removal = &removals[*support];
        removal->ready =
            !removal->hampered || going == 0 || (awaited[*support] && 10 * hampered > going);
        if (removal->ready)
            ready->items[kept++] = *support;
        else
            cuts_free(&removal->cuts);
    }
    ready->count = kept;
    free(awaited);
}

static unsigned tools_used(const Removal *removal) {
    unsigned used = 0;
    FOR_EACH (const Cut, cut, &removal->cuts)
        used |= 1U << cut->tool;
    return used;
}

/* Hands all of one tool's work to the others in use, if they do it as well. */
static bool do_without(int tool, unsigned used, const Ints *ready, Removal *removals,
                       const PlanningContext *context) {
    Cuts *instead = ALLOCATE(Cuts, ready->count);
    int possible = true;
#pragma omp parallel for schedule(dynamic) reduction(& : possible)
    for (size_t i = 0; i < ready->count; i++)
        if (tools_used(&removals[ready->items[i]]) >> tool & 1)
            possible &= removal_plan_instead(&removals[ready->items[i]], context,
                                             used & ~(1U << tool), &instead[i]);
    for (size_t i = 0; i < ready->count; i++) {
        Removal *removal = &removals[ready->items[i]];
        bool replaced = possible && instead[i].count > 0;
        cuts_free(replaced ? &removal->cuts : &instead[i]);
        removal->cuts = replaced ? instead[i] : removal->cuts;
    }
    free(instead);
    return possible;
}

static void save_tool_changes(const Ints *ready, Removal *removals,
                              const PlanningContext *context) {
    unsigned used = 0;
    FOR_EACH (const int, support, ready)
        used |= tools_used(&removals[*support]);
    /* The first tool is the one asked for; only a stand-in gives way to another. */
    for (int tool = context->tool_count - 1; tool > 0; tool--)
        if ((used >> tool & 1) && used >> (tool + 1) &&
            do_without(tool, used, ready, removals, context))
            used &= ~(1U << tool);
}

void select_for_round(Ints *ready, const Ints *standing, bool last, Removal *removals,
                      const PlanningContext *context) {
    if (!last)
        put_off_the_hampered(ready, standing, removals, context->scene->supports.count);
    save_tool_changes(ready, removals, context);
}
