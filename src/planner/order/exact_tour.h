/* The shortest tour, by branch and cut on Dantzig, Fulkerson and Johnson's formulation. */
#ifndef ORDER_EXACT_TOUR_H
#define ORDER_EXACT_TOUR_H

#include "planner/order/binary_program.h"
#include "planner/order/sites.h"

enum { EXACT_TOUR_MAX_STOPS = 100 };

/* Replaces `tour`, of at least four sites, by the best found. */
BinaryOutcome exact_tour(const Sites *sites, int *tour);

#endif
