/* What the paths are made for. */
#ifndef PATHS_PATHS_DEF_H
#define PATHS_PATHS_DEF_H

#include "model/machine/machine.h"
#include "planner/order/tour_def.h"

typedef struct {
    const Machine *machine;
    double clearance;
    TourDef tour;      /* but for the tool's axis */
    bool polish;       /* shorten and smooth the links */
    double hold_share; /* of the contact area, that must hold the part until it is secured */
} PathsDef;

#endif
