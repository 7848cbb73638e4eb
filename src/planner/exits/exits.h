/* Ways out for the supports of one round, and the order in which to take them. */
#ifndef EXITS_EXITS_H
#define EXITS_EXITS_H

#include "planner/cuts/removal.h"

typedef struct {
    Removal *const
        *removals;      /* ready, and their supports have the context's round for their last */
    const int *budgets; /* for each, of the roadmap; 0 leaves it at pulls and turns */
    size_t count;
} ExitsDef;

/* Gives each removal its way out, or keeps the one that it has if that still serves. One that has
 * none becomes trapped. Returns how many did; the others then need another look, since those stay.
 */
size_t exits_find(const ExitsDef *def, const PlanningContext *context);

/* The supports in an order in which each has left before one whose way it stands in, as far as
 * there is one. */
Ints exits_order(const Ints *supports, const Removal *removals);

#endif
