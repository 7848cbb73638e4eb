/* One feature's share of a removal: the first tool that can make its cuts, severing if any can. */
#ifndef CUTS_FEATURE_CUTS_H
#define CUTS_FEATURE_CUTS_H

#include "planner/cuts/context.h"
#include "planner/cuts/cover.h"

typedef enum { FEATURE_UNCUT, FEATURE_TOUCHED, FEATURE_SEVERED, FEATURE_OUT_OF_TIME } FeatureResult;

typedef struct {
    Target *targets; /* the feature's, one for each tool, `stride` apart */
    size_t stride;
    const Approaches *known; /* for each tool */
    const PlanningContext *context;
    const Ints *own;
    int feature;
    unsigned usable; /* a bit for each tool */
    Cuts cuts;
    FailureReason failure;
    bool hampered; /* other supports kept it from being severed */
} FeatureCuts;

/* Whether any tool gets to `point`, or with `pose_only` fits there. `winding` has a list for each
 * tool. */
bool feature_touch(FeatureCuts *task, Vec3 point, bool pose_only, Approaches *winding);

FeatureResult feature_cut(FeatureCuts *task);

#endif
