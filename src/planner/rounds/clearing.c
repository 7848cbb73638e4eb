#include "planner/rounds/clearing.h"

#include "model/stock/sever.h"
#include "planner/exits/exits.h"

static size_t find_exits(const Ints *leaving, Removal *removals, const int *budgets,
                         const PlanningContext *context) {
    Removal **own = ALLOCATE(Removal *, leaving->count);
    int *own_budgets = ALLOCATE(int, leaving->count);
    for (size_t i = 0; i < leaving->count; i++) {
        own[i] = &removals[leaving->items[i]];
        own_budgets[i] = budgets[leaving->items[i]];
    }
    size_t trapped = exits_find(&(ExitsDef){own, own_budgets, leaving->count}, context);
    free(own);
    free(own_budgets);
    return trapped;
}

void clearing_take_out(Scene *scene, Ints *leaving, Removal *removals, const int *budgets,
                       const PlanningContext *context) {
    FOR_EACH (const int, support, leaving)
        RELEASE(&removals[*support].way_out);
    scene_remove(scene, leaving, context->round);
    while (find_exits(leaving, removals, budgets, context) > 0) {
        Ints trapped = {0};
        size_t kept = 0;
        FOR_EACH (const int, support, leaving)
            if (removals[*support].ready)
                leaving->items[kept++] = *support;
            else
                PUSH(&trapped, *support);
        leaving->count = kept;
        scene_restore(scene, &trapped);
        RELEASE(&trapped);
    }
}

void clearing_leave_stubs(Scene *scene, const Ints *leaving, Removal *removals,
                          const PlanningContext *context) {
    Mesh *stubs = ALLOCATE(Mesh, leaving->count), all = {0};
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < leaving->count; i++) {
        Removal *removal = &removals[leaving->items[i]];
        Path ends = {0};
        Strokes strokes = removal_strokes(removal, context, &ends);
        removal->surely_severed =
            sever_judge(scene, removal->support, &strokes, context->reach, &stubs[i]).severed;
        RELEASE(&strokes);
        RELEASE(&ends);
    }
    for (size_t i = 0; i < leaving->count; i++) {
        mesh_append(&all, &stubs[i]);
        RELEASE(&stubs[i]);
    }
    scene_leave_stubs(scene, &all, context->round);
    RELEASE(&all);
    free(stubs);
}
