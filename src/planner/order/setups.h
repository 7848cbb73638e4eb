/* The fewest orientations that make every cut: a set cover. */
#ifndef ORDER_SETUPS_H
#define ORDER_SETUPS_H

#include "base/array.h"

typedef struct {
    Ints chosen;     /* ascending */
    int lower_bound; /* the cover is proven optimal when this equals chosen.count */
} SetupCover;

/* `usable[i]` lists the orientations, numbered below `orientation_count`, that make cut i. None of
 * the lists is empty. Among covers of one size, low numbers are preferred. */
SetupCover setups_cover(const Ints *usable, size_t cut_count, int orientation_count);

#endif
