/* How hard to search. The fewer supports there are, the more each one gets, so a small scene is
 * searched exhaustively and a large one stays quick. */
#ifndef ROUNDS_BUDGET_H
#define ROUNDS_BUDGET_H

#include "planner/cuts/context.h"

typedef enum {
    DEPTH_ROUTINE,
    DEPTH_LAST_RESORT, /* where waiting will not help, and before a support is divided or left */
} Depth;

/* With `polish`, more approaches are collected, for the tour to choose from. */
SearchBudget budget_for(Depth depth, size_t standing, const PlanningContext *context, bool polish);

#endif
