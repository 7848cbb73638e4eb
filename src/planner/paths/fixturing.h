/* The set-ups of a 3-axis machine: the fewest orientations that serve every cut of every round. */
#ifndef PATHS_FIXTURING_H
#define PATHS_FIXTURING_H

#include "planner/cuts/removal.h"

/* Fills in the plan's set-ups and their lower bound. */
void fixturing_choose(const Removals *removals, Plan *plan);

#endif
