/* Looks for approaches that meet one goal. */
#ifndef CUTS_SEARCH_H
#define CUTS_SEARCH_H

#include "planner/cuts/approach.h"
#include "planner/cuts/starts.h"

typedef struct {
    int tries;    /* starts to give to the solver */
    int patience; /* give up sooner, once this many have run into other supports, which may yet go
                   */
    int roadmap;  /* samples for finding a way out that is not straight */
    int wanted;   /* approaches to collect, for the tour or the set-ups to choose from */
    double slack; /* by which the solver overshoots; less finds tighter fits, more slowly */
} SearchBudget;

/* For `roadmap`: a pose will do, without any way out. */
enum { POSE_ONLY = -1 };

typedef struct {
    MotionValidator validator;
    const SampledTool *sampled;

    double reach;
    SearchBudget budget;
    uint64_t seed;
    double deadline;         /* by clock_now; 0 for none */
    const Approaches *known; /* whose winding ways out may be joined; may be NULL */
} PoseQuery;

typedef enum { SEARCH_FOUND, SEARCH_EXHAUSTED, SEARCH_OUT_OF_TIME } SearchResult;

/* Why no approach was found. */
typedef struct {
    int feature;
    Vec3 at;
    Ints blockers;  /* other supports that were in the way */
    bool gave_up;   /* the search was cut short because of them */
    bool no_path;   /* the tool fits, as `tool` at `pose`, but no way out was found */
    bool too_wide;  /* the rim is within reach, but `at`, inside it, is not */
    bool trapped;   /* it can be cut loose, but has no way out; `feature` means nothing */
    bool unsevered; /* the feature could be touched, but severing is required */
    int tool;
    Pose pose;
} FailureReason;

/* Where it failed, for another attempt to start from. */
static inline FailureReason failure_place(const FailureReason *failure) {
    return (FailureReason){.feature = failure->feature,
                           .at = failure->at,
                           .too_wide = failure->too_wide,
                           .trapped = failure->trapped,
                           .unsevered = failure->unsevered};
}

/* Empty on failure. `failure` is added to in any case. */
Approaches search_approaches(const PoseQuery *query, const Target *target, const CutGoal *goal,
                             FailureReason *failure);

#endif
