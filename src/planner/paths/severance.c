#include "planner/paths/severance.h"

#include "model/scene/sever.h"

void severance_mark(Plan *plan, const Scene *scene, const SampledTool *tools, double reach) {
    assert(plan->supports.count == scene->supports.count);
    Strokes *strokes = ALLOCATE(Strokes, plan->supports.count);
    FOR_EACH (const PlanRound, round, &plan->rounds)
        FOR_EACH (const Move, move, &round->moves)
            if (move->kind == MOVE_CUT)
                PUSH(&strokes[plan->features.items[move->feature].support],
                     (Stroke){tools[move->tool].tool, move->path.items, move->path.count});
#pragma omp parallel for schedule(dynamic)
    for (size_t s = 0; s < plan->supports.count; s++) {
        const Features *features = &scene->supports.items[s].features;
        plan->supports.items[s].severed =
            !scene_stands(scene, (int)s) &&
            sever_judge(&scene->world, (int)s, features, &strokes[s], reach).severed;
        RELEASE(&strokes[s]);
    }
    free(strokes);
}
