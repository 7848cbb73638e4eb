/* Which supports the plan's cuts go right through. */
#ifndef PATHS_SEVERANCE_H
#define PATHS_SEVERANCE_H

#include "planner/cuts/removal.h"

/* Marks them `severed`. The verifier has to agree, and measures their stubs. */
void severance_mark(Plan *plan, const Scene *scene, const Removals *removals,
                    const SampledTool *tools, double reach);

#endif
