#include "model/plan/plan.h"

static void round_free(PlanRound *round) {
    FOR_EACH (Move, move, &round->moves) {
        RELEASE(&move->also_cuts);
        RELEASE(&move->path);
    }
    RELEASE(&round->moves);
}

void plan_free(Plan *plan) {
    FOR_EACH (PlanTool, tool, &plan->tools)
        free(tool->name);
    FOR_EACH (PlanSupport, support, &plan->supports) {
        RELEASE(&support->triangles);
        RELEASE(&support->diagnosis.blockers);
    }
    FOR_EACH (PlanRound, round, &plan->rounds)
        round_free(round);
    RELEASE(&plan->tools);
    RELEASE(&plan->supports);
    RELEASE(&plan->features);
    RELEASE(&plan->rounds);
    RELEASE(&plan->setups);
    RELEASE(&plan->support_mesh);
}
