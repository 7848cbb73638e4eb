/* The order of a run's cuts, and the pose for each: a closed tour from and back to a home pose. */
#ifndef ORDER_TOUR_H
#define ORDER_TOUR_H

#include "planner/order/tour_def.h"

typedef struct {
    int *order;  /* the stops, in the order visited */
    int *choice; /* the pose chosen, indexed by stop */
    double cost;
    double mst_weight;  /* over the chosen poses and home */
    double lower_bound; /* on any tour through the chosen poses */
    bool optimal;       /* proven so, over the chosen poses */
} Tour;

/* The cost is at most twice `mst_weight` with SR_TOUR_MST under a cost that is a metric, which
 * SR_COST_LOG is not. The other methods never cost more than SR_TOUR_MST does.
 * Deterministic, and safe to call from several threads at once. */
Tour tour_plan(Pose home, const Stop *stops, int count, const TourDef *def);
void tour_free(Tour *tour);

#endif
