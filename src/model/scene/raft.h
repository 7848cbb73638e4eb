/* The raft or pad: a low, wide slab at the foot of the supports, which stays in place. */
#ifndef SCENE_RAFT_H
#define SCENE_RAFT_H

#include "base/monitor.h"
#include "input/assemble/inputs.h"

typedef struct {
    SrRaft kind;
    double height; /* with SR_RAFT_HEIGHT: above the supports' lowest point */
} RaftDef;

/* Sets `zone` to NONE for each triangle of the raft, and to 0 for the others. */
void raft_find(const Inputs *inputs, RaftDef raft, double contact_tolerance, int *zone,
               Monitor *monitor);

#endif
