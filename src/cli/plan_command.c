#include "planning.h"

static int run(Session *session) {
    if (session->outputs.output)
        return planning_run(session);
    fail(&session->error, "-o FILE is missing; for a verdict without a plan, use check");
    return EXIT_CANNOT_RUN;
}

const Command PLAN_COMMAND = {
    .name = "plan",
    .synopsis = "--part FILE --supports FILE [options] -o PLAN.json",
    .summary = "Plan the removal of a part's supports",
    .details = "Finds which supports the tools can cut off, in which rounds and order, and along "
               "which collision-free paths. The plan is verified before it is written. For each "
               "support that stays, it says why and what would help. Lengths are in millimetres.",
    .exits = PLANNING_EXITS,
    .takes_job = true,
    .settings = PLANNING_OUTPUTS,
    .run = run,
};
