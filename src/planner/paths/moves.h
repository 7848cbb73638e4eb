/* From each support's cuts to the plan's rounds of moves. */
#ifndef PATHS_MOVES_H
#define PATHS_MOVES_H

#include "base/monitor.h"
#include "planner/cuts/removal.h"
#include "planner/milling/milling.h"
#include "planner/paths/paths_def.h"

/* The plan must have its features, in order of their supports, and its rounds, without moves. */
void moves_plan(Plan *plan, const Scene *scene, const Removals *removals, const Millings *millings,
                const SampledTool *tools, const PathsDef *def, Monitor *monitor);

#endif
