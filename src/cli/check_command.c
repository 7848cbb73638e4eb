#include "planning.h"

static int run(Session *session) {
    sr_job_set(session->job, "verdict-only", "true", NULL);
    /* A job file's output is its polished plan, which a check should not replace. */
    if (!session_flag(session, "output"))
        session->outputs.output = NULL;
    return planning_run(session);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .synopsis = "--part FILE --supports FILE [options]",
    .summary = "Tell whether the supports can be removed, as a gate for CI",
    .details = "Gives the verdict and the diagnoses of plan, sooner: tours are not polished, but "
               "every path is still found and checked. With -o it also writes that rougher plan. "
               "Lengths are in millimetres.",
    .exits = PLANNING_EXITS,
    .takes_job = true,
    .settings = PLANNING_OUTPUTS,
    .run = run,
};
