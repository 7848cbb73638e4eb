/* A small cover without proof, for the exact solver to start from and to fall back on. */
#ifndef ORDER_COVER_SEARCH_H
#define ORDER_COVER_SEARCH_H

#include "planner/order/cover_table.h"

/* Marks the cover's columns in `best`. */
void cover_search(const CoverTable *table, bool *best);

#endif
