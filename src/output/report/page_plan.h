/* What the report's script is told about a plan, as JSON. Only page/ reads it. */
#ifndef REPORT_PAGE_PLAN_H
#define REPORT_PAGE_PLAN_H

#include "output/report/page_shapes.h"

/* The caller frees it. */
char *page_plan(const Plan *plan, const Inputs *inputs, const Options *options, PageGrid grid);

#endif
