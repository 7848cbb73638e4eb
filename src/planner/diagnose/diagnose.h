/* Why each support that stays does so, and what would help. Causes are found by experiment: the
 * search is run again with one hindrance after another taken away. */
#ifndef DIAGNOSE_DIAGNOSE_H
#define DIAGNOSE_DIAGNOSE_H

#include "planner/rounds/peel.h"

/* Fills in the diagnosis of the plan's supports that stay, and the verdict. */
void diagnose(Plan *plan, const Peeling *peeling, const PlanningContext *planned, Monitor *monitor);

#endif
