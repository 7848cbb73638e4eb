/* The verdict as JUnit XML: one case for each support, failed if it stays. */
#ifndef REPORT_JUNIT_H
#define REPORT_JUNIT_H

#include <stdio.h>

#include "input/assemble/inputs.h"
#include "model/plan/plan.h"

void junit_write(FILE *stream, const Plan *plan, const Inputs *inputs);

#endif
