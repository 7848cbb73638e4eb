/* Groups the cuts into runs: those made in one round, with one tool, in one set-up. */
#ifndef PATHS_RUNS_H
#define PATHS_RUNS_H

#include "planner/cuts/removal.h"

typedef struct {
    int support;
    const Cut *cut;
    Ints usable; /* the cut's approaches that suit the run's set-up */
} Visit;

typedef struct {
    int round, tool;
    int setup; /* NONE unless the machine is 3-axis */
    ARRAY(Visit) visits;
} Run;

typedef ARRAY(Run) Runs;

/* In the order in which they are made. Fills in the plan's set-ups. */
Runs runs_of(const Scene *scene, const Removals *removals, int round_count, const Machine *machine,
             Plan *plan);
void runs_free(Runs *runs);

#endif
