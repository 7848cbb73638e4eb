/* Judges a plan against its inputs, by the rules of docs/plan-format.md. */
#ifndef VERIFY_VERIFY_H
#define VERIFY_VERIFY_H

#include "input/assemble/inputs.h"
#include "verify/rules/faults.h"

/* The plan is valid when the result is empty, and then has every fact that it left UNSTATED filled
 * in. Any plan may be passed: indices out of range and poses that are not rigid are faults too. */
Faults verify_plan(Plan *plan, const Inputs *inputs, const Options *options, Monitor *monitor);

#endif
