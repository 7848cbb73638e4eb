/* One place for each site of a tour that starts at home. `choice` is indexed by site. */
#ifndef ORDER_POSE_CHOICE_H
#define ORDER_POSE_CHOICE_H

#include "planner/order/sites.h"

/* The paper's policy: at each site, the place nearest to the one before. */
void choose_greedily(const Sites *sites, const int *tour, int *choice);

/* The places that make this tour shortest, by dynamic programming. */
void choose_along_tour(const Sites *sites, const int *tour, int *choice);

#endif
