#include "planner/rounds/peel.h"

#include "planner/milling/choice.h"
#include "planner/rounds/budget.h"
#include "planner/rounds/clearing.h"
#include "planner/rounds/fibers.h"
#include "planner/rounds/milling_round.h"
#include "planner/rounds/selection.h"

/* How a support's last attempt failed, so that it is asked again only when that may have changed.
 */
typedef struct {
    bool failed[DEPTH_LAST_RESORT + 1];
    uint64_t digest;
    bool searched_deeply; /* ever: it is not done again while other supports still come off */
    int trapped_in;       /* 1 + the round in which it last had no way out */
    bool way_searched; /* ever, by the roadmap: that is done again only for a round that is empty */
    bool for_milling;  /* it is not searched for cuts until milling has had its turn */
    int milling_tried; /* 1 + the round in which it last was */
} Memory;

typedef struct {
    Peeling *result;
    Scene *scene;
    const PeelDef *def;
    Monitor *monitor;
    PlanningContext context;
    Fibers fibers;
    Splitter *splitter;
    ARRAY(Memory) memories;
    Ints standing;
} Loop;

static bool may_have_changed(const Loop *loop, const Removal *removal, const Memory *memory) {
    const FailureReason *failure = &removal->failures.items[0];
    if (failure->trapped)
        return true;
    FOR_EACH (const int, blocker, &failure->blockers)
        if (!scene_stands(loop->scene, *blocker))
            return true;
    /* What stays for good is no reason to ask again; a path has no one blocker. */
    return failure->no_path ||
           (failure->blockers.count > 0 &&
            fiber_digest(removal, failure->feature, loop->def->tooling) != memory->digest);
}

static void attempt(Loop *loop, int support, Depth depth) {
    Removal *removal = &loop->result->removals.items[support];
    Memory *memory = &loop->memories.items[support];
    if (memory->trapped_in > loop->context.round)
        return;
    if (depth == DEPTH_ROUTINE &&
        (removal->failures.count == 0 || may_have_changed(loop, removal, memory)))
        memory->failed[DEPTH_ROUTINE] = memory->failed[DEPTH_LAST_RESORT] = false;
    if (memory->failed[depth] || context_out_of_time(&loop->context))
        return;
    memory->failed[depth] =
        !(removal_is_in_reach(removal, &loop->context) && removal_plan(removal, &loop->context));
    memory->searched_deeply |= depth == DEPTH_LAST_RESORT && memory->failed[depth];
    removal->ready = !memory->failed[depth];
    if (!removal->ready)
        memory->digest =
            fiber_digest(removal, removal->failures.items[0].feature, loop->def->tooling);
}

static void attempt_each(Loop *loop, const Ints *supports, Depth depth) {
    loop->context.budget =
        budget_for(depth, supports->count, &loop->context, !loop->def->verdict_only);
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < supports->count; i++)
        attempt(loop, supports->items[i], depth);
}

static bool is_ready(const Loop *loop, int support) {
    return loop->result->removals.items[support].ready;
}

/* Waiting for other supports to go is not likely to help this one. */
static bool is_tight(const Loop *loop, int support) {
    const Removal *removal = &loop->result->removals.items[support];
    return !loop->memories.items[support].searched_deeply && removal->failures.count > 0 &&
           !removal->failures.items[0].gave_up && !removal_is_trapped(removal);
}

static Ints standing_where(const Loop *loop, bool (*holds)(const Loop *, int)) {
    Ints supports = {0};
    FOR_EACH (const int, support, &loop->standing)
        if (holds(loop, *support))
            PUSH(&supports, *support);
    return supports;
}

static Ints find_ready(Loop *loop) {
    attempt_each(loop, &loop->standing, DEPTH_ROUTINE);
    Ints tight = standing_where(loop, is_tight);
    attempt_each(loop, &tight, DEPTH_LAST_RESORT);
    RELEASE(&tight);
    Ints ready = standing_where(loop, is_ready);
    if (ready.count > 0)
        return ready;
    attempt_each(loop, &loop->standing, DEPTH_LAST_RESORT);
    return standing_where(loop, is_ready);
}

static bool may_mill(const Loop *loop, int support) {
    return loop->def->mill != MILL_NEVER && can_be_milled(loop->scene, support) &&
           any_tool_mills(&loop->context);
}

/* Brings the removals, and the list of the supports that are to be cut off, up to date with the
 * scene. */
static void update_removals(Loop *loop) {
    Removals *removals = &loop->result->removals;
    size_t count = loop->scene->supports.count;
    while (removals->count < count)
        PUSH(removals, (Removal){.support = (int)removals->count});
    for (int s = (int)loop->memories.count; s < (int)count; s++) {
        bool mills = may_mill(loop, s) &&
                     (loop->def->mill == MILL_ALWAYS || is_for_milling(&loop->context, s));
        PUSH(&loop->memories, (Memory){.for_milling = mills});
        PUSH(&loop->result->fiber_sizes, (Ints){0});
    }
    loop->standing.count = 0;
    for (int s = 0; s < (int)count; s++)
        if (scene_stands(loop->scene, s) && !removals->items[s].milled &&
            !loop->memories.items[s].for_milling)
            PUSH(&loop->standing, s);
#pragma omp parallel for schedule(dynamic)
    for (size_t s = 0; s < count; s++)
        if (!removals->items[s].targets && !removals->items[s].milled &&
            !loop->memories.items[s].for_milling) {
            removals->items[s] = removal_create(&loop->context, (int)s);
            loop->memories.items[s] =
                (Memory){.milling_tried = loop->memories.items[s].milling_tried};
        }
}

static bool has_any_for_milling(const Loop *loop) {
    FOR_EACH (const Memory, memory, &loop->memories)
        if (memory->for_milling)
            return true;
    return false;
}

static void record_fibers(Loop *loop, const Ints *supports) {
    FOR_EACH (const int, support, supports) {
        const Removal *removal = &loop->result->removals.items[*support];
        Ints *sizes = &loop->result->fiber_sizes.items[*support];
        sizes->count = 0;
        for (int f = 0; f < (int)removal->feature_count; f++)
            PUSH(sizes, fiber_size(removal, f, loop->def->tooling));
    }
}

typedef enum {
    ROUND_CHOSEN,
    ROUND_MILLED,
    ROUND_RETRY,
    ROUND_EMPTY,
    ROUND_OUT_OF_TIME,
    ROUND_ERROR
} RoundResult;

static bool count_fibers(Loop *loop, const Ints *supports, SrError *error) {
    return fibers_count(&loop->fibers, loop->scene, loop->context.round,
                        loop->result->removals.items, supports, loop->monitor, error);
}

/* Pieces come into being after the round's fibers were counted, so theirs are counted last. */
static RoundResult divide(Loop *loop, Ints *leaving, SrError *error) {
    double since = clock_now();
    loop->context.budget =
        budget_for(DEPTH_ROUTINE, loop->standing.count, &loop->context, !loop->def->verdict_only);
    *leaving = splitter_divide(loop->splitter, &loop->result->removals, &loop->context);
    monitor_lap(loop->monitor, "split", since);
    if (leaving->count == 0)
        return context_out_of_time(&loop->context) ? ROUND_OUT_OF_TIME : ROUND_EMPTY;
    update_removals(loop);
    return count_fibers(loop, leaving, error) ? ROUND_CHOSEN : ROUND_ERROR;
}

/* How many times dearer a sample of the roadmap is for a piece than for a tool. */
enum { PIECE_COST = 4 };

/* Of those that are ready, leaves in the list the ones that get out. */
static void take_out(Loop *loop, Ints *leaving, bool last_resort) {
    int *budgets = ALLOCATE(int, loop->memories.count);
    int budget = budget_for(last_resort ? DEPTH_LAST_RESORT : DEPTH_ROUTINE, leaving->count,
                            &loop->context, false)
                     .roadmap;
    budget /= PIECE_COST;
    Ints tried = {0};
    FOR_EACH (const int, support, leaving) {
        budgets[*support] =
            last_resort || !loop->memories.items[*support].way_searched ? budget : 0;
        PUSH(&tried, *support);
    }
    clearing_take_out(loop->scene, leaving, loop->result->removals.items, budgets, &loop->context);
    FOR_EACH (const int, support, &tried)
        if (!is_ready(loop, *support)) {
            loop->memories.items[*support].trapped_in = loop->context.round + 1;
            loop->memories.items[*support].way_searched = true;
        }
    RELEASE(&tried);
    free(budgets);
}

/* Only a cut that names a milled support can be made on stubs. So the last support of all is
 * milled, in a round of its own, and the finishing passes go with it. */
static void keep_one_for_finishing(Loop *loop, Ints *leaving) {
    if (!loop->def->milling.finish || leaving->count == 0 ||
        leaving->count < loop->standing.count || !may_mill(loop, LAST(leaving)) ||
        loop->memories.items[LAST(leaving)].milling_tried || has_any_for_milling(loop))
        return;
    int kept = leaving->items[--leaving->count];
    removal_free(&loop->result->removals.items[kept]);
    loop->result->removals.items[kept] = (Removal){.support = kept};
    loop->memories.items[kept].for_milling = true;
    update_removals(loop);
}

/* Trapped supports drop out, and may leave none. Others then get the turn that they gave up. */
static Ints find_leaving(Loop *loop) {
    for (;;) {
        double since = clock_now();
        Ints leaving = find_ready(loop);
        select_for_round(&leaving, &loop->standing,
                         loop->context.round + 1 == loop->def->max_rounds,
                         loop->result->removals.items, &loop->context);
        keep_one_for_finishing(loop, &leaving);
        since = monitor_lap(loop->monitor, "cuts", since);
        if (leaving.count == 0)
            return leaving;
        bool all_tried = true;
        FOR_EACH (const int, support, &leaving)
            all_tried &= loop->memories.items[*support].way_searched;
        take_out(loop, &leaving, all_tried);
        monitor_lap(loop->monitor, "exits", since);
        if (leaving.count > 0)
            return leaving;
        RELEASE(&leaving);
    }
}

static bool is_bulky(const Loop *loop, int support) {
    return fails_for_its_bulk(&loop->result->removals.items[support], &loop->context);
}

static bool is_jammed(const Loop *loop, int support) {
    const Removal *removal = &loop->result->removals.items[support];
    return removal_is_trapped(removal) || (loop->def->split && is_in_its_own_way(removal));
}

/* A support among those that are to be milled would only be in the way, and they in its. */
static void add_those_behind(const Loop *loop, Ints *supports) {
    Ints behind = {0};
    FOR_EACH (const int, support, &loop->standing)
        if (!ints_contain(supports, *support) && may_mill(loop, *support) &&
            removal_waits_on_any(&loop->result->removals.items[*support], supports))
            PUSH(&behind, *support);
    FOR_EACH (const int, support, &behind)
        PUSH(supports, *support);
    RELEASE(&behind);
}

/* Mills those that were set aside for it, and those that have failed in this way. One that was set
 * aside in vain goes back to be cut off. */
static RoundResult mill(Loop *loop, bool (*has_failed)(const Loop *, int)) {
    double since = clock_now();
    Removal *removals = loop->result->removals.items;
    Ints supports = {0};
    bool retry = false;
    for (int s = 0; s < (int)loop->memories.count; s++) {
        Memory *memory = &loop->memories.items[s];
        if (!scene_stands(loop->scene, s) || removals[s].milled ||
            memory->milling_tried > loop->context.round ||
            !(memory->for_milling || (has_failed(loop, s) && may_mill(loop, s))))
            continue;
        PUSH(&supports, s);
        retry |= memory->for_milling;
        memory->for_milling = false;
        memory->milling_tried = loop->context.round + 1;
    }
    add_those_behind(loop, &supports);
    bool made = milling_round(loop->scene, &supports, removals, &loop->def->milling, &loop->context,
                              &loop->result->millings, loop->monitor);
    RELEASE(&supports);
    monitor_lap(loop->monitor, "milling", since);
    return made ? ROUND_MILLED : retry ? ROUND_RETRY : ROUND_EMPTY;
}

static RoundResult choose_round(Loop *loop, Ints *leaving, SrError *error) {
    double since = clock_now();
    if (context_out_of_time(&loop->context))
        return ROUND_OUT_OF_TIME;
    if (loop->standing.count && !count_fibers(loop, &loop->standing, error))
        return ROUND_ERROR;
    monitor_lap(loop->monitor, "fibers", since);
    *leaving = find_leaving(loop);
    if (leaving->count > 0)
        return ROUND_CHOSEN;
    record_fibers(loop, &loop->standing);
    if (context_out_of_time(&loop->context))
        return ROUND_OUT_OF_TIME;
    RoundResult result = mill(loop, is_bulky);
    if (result == ROUND_EMPTY && loop->def->split)
        result = divide(loop, leaving, error);
    return result == ROUND_EMPTY ? mill(loop, is_jammed) : result;
}

static void end_round(Loop *loop, const Ints *leaving) {
    record_fibers(loop, leaving);
    FOR_EACH (const int, support, leaving)
        removal_drop_targets(&loop->result->removals.items[*support]);
    double since = clock_now();
    clearing_leave_stubs(loop->scene, leaving, loop->result->removals.items, &loop->context);
    monitor_lap(loop->monitor, "stubs", since);
    loop->result->round_count = ++loop->context.round;
    update_removals(loop);
    size_t total = loop->scene->supports.count;
    monitor_progress(loop->monitor, "peeling supports", total - loop->standing.count, total);
}

static bool run(Loop *loop, SrError *error) {
    RoundResult result = ROUND_CHOSEN;
    while (result < ROUND_EMPTY && (loop->standing.count > 0 || has_any_for_milling(loop))) {
        if (loop->def->max_rounds > 0 && loop->context.round == loop->def->max_rounds) {
            loop->result->limit = CAUSE_ROUND_LIMIT;
            return true;
        }
        Ints leaving = {0};
        result = choose_round(loop, &leaving, error);
        if (result == ROUND_CHOSEN || result == ROUND_MILLED)
            end_round(loop, &leaving);
        else if (result == ROUND_RETRY)
            update_removals(loop);
        if (result == ROUND_MILLED && LAST(&loop->result->millings).interrupted)
            result = ROUND_OUT_OF_TIME;
        RELEASE(&leaving);
    }
    if (result == ROUND_OUT_OF_TIME)
        loop->result->limit = CAUSE_TIME_LIMIT;
    return result != ROUND_ERROR;
}

bool peel(Peeling *peeling, Scene *scene, const PlanningContext *context, const PeelDef *def,
          Monitor *monitor, SrError *error) {
    assert(context->scene == scene && context->round == 0);
    *peeling = (Peeling){0};
    double since = clock_now();
    Loop loop = {.result = peeling,
                 .scene = scene,
                 .def = def,
                 .monitor = monitor,
                 .context = *context,
                 .splitter = splitter_create(scene, def->verdict_only)};
    update_removals(&loop);
    since = monitor_lap(monitor, "targets", since);
    bool done =
        fibers_create(&loop.fibers, scene, def->tooling, def->engine, def->memory_mb, error);
    monitor_lap(monitor, "voxels", since);
    done = done && run(&loop, error);
    FOR_EACH (Removal, removal, &peeling->removals)
        removal_drop_targets(removal);
    fibers_free(&loop.fibers);
    splitter_free(loop.splitter);
    RELEASE(&loop.memories);
    RELEASE(&loop.standing);
    return done;
}

void peeling_free(Peeling *peeling) {
    FOR_EACH (Removal, removal, &peeling->removals)
        removal_free(removal);
    FOR_EACH (Ints, sizes, &peeling->fiber_sizes)
        RELEASE(sizes);
    FOR_EACH (Milling, milling, &peeling->millings)
        milling_free(milling);
    RELEASE(&peeling->millings);
    RELEASE(&peeling->removals);
    RELEASE(&peeling->fiber_sizes);
}
