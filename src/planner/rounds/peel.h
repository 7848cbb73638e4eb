/* The round loop: takes off all that can come off, again and again. */
#ifndef ROUNDS_PEEL_H
#define ROUNDS_PEEL_H

#include "base/monitor.h"
#include "planner/milling/milling.h"
#include "planner/rounds/tooling.h"
#include "planner/split/split.h"

typedef struct {
    Removals removals;       /* one for each of the scene's supports: its cuts, or its failures */
    ARRAY(Ints) fiber_sizes; /* for each support, by feature */
    Millings millings;
    int round_count;
    Cause limit; /* CAUSE_NONE, unless the limit on rounds or on time ended it */
} Peeling;

typedef struct {
    const Tooling *tooling;
    SrEngine engine;
    int memory_mb;
    int max_rounds; /* 0 for no limit */
    bool split, verdict_only;
    MillChoice mill;
    MillingDef milling;
} PeelDef;

/* Gives the scene's supports their last rounds, dividing them if need be. Call peeling_free whether
 * or not it succeeds. */
bool peel(Peeling *peeling, Scene *scene, const PlanningContext *context, const PeelDef *def,
          Monitor *monitor, SrError *error);
void peeling_free(Peeling *peeling);

#endif
