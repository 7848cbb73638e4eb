/* Shortens a tour by 2-opt and 3-opt moves (Or-opt among them), shaken out of local minima by
 * double-bridge kicks. */
#ifndef ORDER_LOCAL_SEARCH_H
#define ORDER_LOCAL_SEARCH_H

#include "base/rng.h"
#include "planner/order/sites.h"

/* The tour never gets longer, and ends up starting at home. */
void local_search(const Sites *sites, int *tour, int kicks, Rng *rng);

#endif
