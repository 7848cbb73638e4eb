/* The end of a round: what can be got out goes, and its stubs stay. */
#ifndef ROUNDS_CLEARING_H
#define ROUNDS_CLEARING_H

#include "planner/cuts/removal.h"

/* Removes from the scene those of `leaving` that have a way out. The others become trapped, and are
 * taken off the list. `budgets` are for the roadmap, by support. */
void clearing_take_out(Scene *scene, Ints *leaving, Removal *removals, const int *budgets,
                       const PlanningContext *context);

void clearing_leave_stubs(Scene *scene, const Ints *leaving, Removal *removals,
                          const PlanningContext *context);

#endif
