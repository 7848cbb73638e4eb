/* Takes supports apart, in a round in which none comes off whole. */
#ifndef SPLIT_SPLIT_H
#define SPLIT_SPLIT_H

#include "planner/cuts/removal.h"

typedef struct Splitter Splitter;

/* With `verdict_only`, a support that is sure to stay is left whole. */
Splitter *splitter_create(Scene *scene, bool verdict_only);
void splitter_free(Splitter *splitter);

/* Returns the pieces that come off, with their removals ready; none if no support can lose any. The
 * removals of what is left of a divided support are zeroed, or past the end of `removals`. */
Ints splitter_divide(Splitter *splitter, Removals *removals, const PlanningContext *context);

#endif
