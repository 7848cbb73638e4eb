#include "planner/paths/severance.h"

#include "model/stock/sever.h"

void severance_mark(Plan *plan, const Scene *scene, const Removals *removals,
                    const SampledTool *tools, double reach) {
    assert(plan->supports.count == scene->supports.count);
    Strokes *strokes = ALLOCATE(Strokes, plan->supports.count);
    FOR_EACH (const PlanRound, round, &plan->rounds)
        FOR_EACH (const Move, move, &round->moves)
            if (move->kind == MOVE_CUT)
                PUSH(&strokes[plan->features.items[move->feature].support],
                     (Stroke){tools[move->tool].tool, move->path.items, move->path.count, false});
#pragma omp parallel for schedule(dynamic)
    for (size_t s = 0; s < plan->supports.count; s++) {
        plan->supports.items[s].severed =
            !scene_stands(scene, (int)s) && !plan->supports.items[s].milled &&
            (removals->items[s].surely_severed ||
             sever_judge(scene, (int)s, &strokes[s], reach, NULL).severed);
        RELEASE(&strokes[s]);
    }
    free(strokes);
}
