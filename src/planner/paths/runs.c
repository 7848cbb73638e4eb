#include "planner/paths/runs.h"

#include "planner/paths/fixturing.h"

typedef ARRAY(Visit) Visits;

static void open_run(Runs *runs, int round, int tool, int setup, Visits *waiting,
                     const Quats *setups) {
    Run run = {.round = round, .tool = tool, .setup = setup};
    size_t kept = 0;
    FOR_EACH (const Visit, visit, waiting) {
        Visit taken = *visit;
        const Approaches *approaches = &visit->cut->approaches;
        for (size_t i = 0; i < approaches->count && visit->cut->tool == tool; i++)
            if (setup == NONE || quat_equal(approaches->items[i].end.turn, setups->items[setup]))
                PUSH(&taken.usable, (int)i);
        if (taken.usable.count)
            PUSH(&run.visits, taken);
        else
            waiting->items[kept++] = *visit;
    }
    waiting->count = kept;
    if (run.visits.count)
        PUSH(runs, run);
}

static size_t count_served(const Visits *waiting, Quat setup) {
    size_t count = 0;
    FOR_EACH (const Visit, visit, waiting) {
        bool served = false;
        FOR_EACH (const Approach, approach, &visit->cut->approaches)
            served |= quat_equal(approach->end.turn, setup);
        count += served;
    }
    return count;
}

/* The set-up that the part is in already, if it is of any use; otherwise the most useful. */
static int next_setup(const Runs *runs, const Visits *waiting, const Quats *setups) {
    if (setups->count == 0)
        return NONE;
    if (runs->count && count_served(waiting, setups->items[LAST(runs).setup]) > 0)
        return LAST(runs).setup;
    size_t best = 0, most = 0;
    for (size_t s = 0; s < setups->count; s++) {
        size_t count = count_served(waiting, setups->items[s]);
        best = count > most ? s : best;
        most = count > most ? count : most;
    }
    return (int)best;
}

static void add_round(Runs *runs, int round, Visits *waiting, int tool_count, const Quats *setups) {
    while (waiting->count) {
        int setup = next_setup(runs, waiting, setups), loaded = runs->count ? LAST(runs).tool : 0;
        for (int i = 0; i < tool_count; i++)
            open_run(runs, round, (loaded + i) % tool_count, setup, waiting, setups);
    }
}

Runs runs_of(const Scene *scene, const Removals *removals, int round_count, const Machine *machine,
             Plan *plan) {
    if (machine->has_setups)
        fixturing_choose(removals, plan);
    Runs runs = {0};
    Visits waiting = {0};
    for (int round = 0; round < round_count; round++) {
        for (int s = 0; s < (int)removals->count; s++)
            for (size_t c = 0;
                 scene->last_round.items[s] == round && c < removals->items[s].cuts.count; c++)
                PUSH(&waiting, (Visit){.support = s, .cut = &removals->items[s].cuts.items[c]});
        add_round(&runs, round, &waiting, scene->inputs->tool_count, &plan->setups);
    }
    RELEASE(&waiting);
    return runs;
}

void runs_free(Runs *runs) {
    FOR_EACH (Run, run, runs) {
        FOR_EACH (Visit, visit, &run->visits)
            RELEASE(&visit->usable);
        RELEASE(&run->visits);
    }
    RELEASE(runs);
}
