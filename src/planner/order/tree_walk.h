/* The 2-approximate tour: a minimum spanning tree, walked in preorder from home. */
#ifndef ORDER_TREE_WALK_H
#define ORDER_TREE_WALK_H

#include "planner/order/sites.h"

/* Returns the tree's weight. `tour` may be NULL. */
double tree_walk(const Sites *sites, int *tour);

#endif
