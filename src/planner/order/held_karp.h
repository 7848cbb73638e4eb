/* A lower bound on every tour of the sites: Held and Karp's 1-trees under penalties. */
#ifndef ORDER_HELD_KARP_H
#define ORDER_HELD_KARP_H

#include "planner/order/sites.h"

/* `known` is the length of some tour. The bound is no greater. */
double held_karp_bound(const Sites *sites, double known);

#endif
