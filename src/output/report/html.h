/* The report: one HTML file that holds its script, its style and its data. */
#ifndef REPORT_HTML_H
#define REPORT_HTML_H

#include <stdio.h>

#include "input/assemble/inputs.h"
#include "model/plan/plan.h"

void html_write(FILE *stream, const Plan *plan, const Inputs *inputs, const Options *options);

/* The page of page/, before and after its data. The build generates these. */
extern const unsigned char REPORT_PAGE_HEAD[], REPORT_PAGE_TAIL[];

#endif
