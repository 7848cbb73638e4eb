/* Groups the cuts into runs: those made in one round, with one tool, in one set-up. */
#ifndef PATHS_RUNS_H
#define PATHS_RUNS_H

#include "planner/cuts/removal.h"
#include "planner/paths/holding.h"
#include "planner/paths/paths_def.h"

typedef struct {
    int support;
    const Cut *cut;
    bool at_foot; /* it waits for the cuts at the support's other ends */
    Ints usable;  /* the cut's approaches that suit the run's set-up */
} Visit;

typedef struct {
    int round, tool;
    int setup;           /* NONE unless the machine is 3-axis */
    bool secures;        /* the part is secured before it */
    ARRAY(Visit) visits; /* those at a foot last */
} Run;

typedef ARRAY(Run) Runs;

/* In the order in which they are made. Fills in the plan's set-ups. */
Runs runs_of(const Scene *scene, const Removals *removals, const SampledTool *tools,
             const PathsDef *def, const Holding *holding, Plan *plan);
void runs_free(Runs *runs);

#endif
