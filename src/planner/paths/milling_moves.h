/* From a round of milling to the plan's moves. */
#ifndef PATHS_MILLING_MOVES_H
#define PATHS_MILLING_MOVES_H

#include "planner/milling/milling.h"
#include "planner/paths/paths_def.h"

/* The machine stops before pass `stop` of the round, unless that is NONE. Adds any set-ups to the
 * plan. */
void milling_moves_write(Plan *plan, const Scene *scene, const Milling *milling,
                         const SampledTool *tools, const PathsDef *def, int stop);

#endif
