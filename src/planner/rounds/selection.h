/* Of the supports that could come off in a round, which do, and with which tools. */
#ifndef ROUNDS_SELECTION_H
#define ROUNDS_SELECTION_H

#include "planner/cuts/removal.h"

/* Never empties `ready`. In the `last` round allowed, nothing is put off. */
void select_for_round(Ints *ready, const Ints *standing, bool last, Removal *removals,
                      const PlanningContext *context);

#endif
