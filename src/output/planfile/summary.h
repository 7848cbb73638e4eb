/* A plan in figures. Its indices must be in range. */
#ifndef PLANFILE_SUMMARY_H
#define PLANFILE_SUMMARY_H

#include <cjson/cJSON.h>

#include "base/error.h"
#include "model/plan/plan.h"
#include "suppremove/suppremove.h"

SrSummary plan_summary(const Plan *plan);
cJSON *summary_to_json(const Plan *plan);

typedef enum {
    SUMMARY_TRUE,
    SUMMARY_FALSE,
    SUMMARY_STALE, /* it was written for other moves or supports: the plan has been edited since */
} SummaryCheck;

/* `stated` may be NULL. Unless it is true, `error` names the first figure that is not. */
SummaryCheck summary_check(const cJSON *stated, const Plan *plan, SrError *error);

#endif
