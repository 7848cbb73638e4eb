/* A closed tour that is edited by reversing stretches of it, and can take its edits back. */
#ifndef ORDER_RING_H
#define ORDER_RING_H

#include "base/array.h"

typedef struct {
    int a, b, c;
} Flip;

typedef struct {
    int *tour; /* borrowed */
    int *position;
    int count;
    ARRAY(Flip) journal;
} Ring;

Ring ring_create(int *tour, int count);
void ring_free(Ring *ring);

/* The site after `site`, going `way`: 1 or -1. */
static inline int ring_next(const Ring *ring, int site, int way) {
    int at = ring->position[site] + way;
    return ring->tour[at == ring->count ? 0 : at < 0 ? ring->count - 1 : at];
}

/* Whether going `way` from `from` to `to`, both included, passes `site`. */
static inline bool ring_between(const Ring *ring, int from, int site, int to, int way) {
    int a = ring->position[way > 0 ? from : to], b = ring->position[way > 0 ? to : from];
    int at = ring->position[site];
    return a <= b ? a <= at && at <= b : a <= at || at <= b;
}

/* Turns "a b ... c", read either way round, into "a c ... b". */
void ring_flip(Ring *ring, int a, int b, int c);

/* Keep, or take back, every flip since the last call of either. */
void ring_keep(Ring *ring);
void ring_undo(Ring *ring);

#endif
