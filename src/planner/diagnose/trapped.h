/* Where a piece that is cut loose jams, and what opening would let it out. */
#ifndef DIAGNOSE_TRAPPED_H
#define DIAGNOSE_TRAPPED_H

#include "planner/cuts/removal.h"

/* `removal` has its cuts. Fills in the jam, the obstacle and the remedy. */
void trapped_explain(const Removal *removal, const PlanningContext *context, Diagnosis *diagnosis);

#endif
