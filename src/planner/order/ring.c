#include "planner/order/ring.h"

Ring ring_create(int *tour, int count) {
    Ring ring = {.tour = tour, .position = ALLOCATE(int, count), .count = count};
    for (int i = 0; i < count; i++)
        ring.position[tour[i]] = i;
    return ring;
}

void ring_free(Ring *ring) {
    free(ring->position);
    RELEASE(&ring->journal);
}

/* Reversing the rest of the ring gives the same tour, so this takes whichever is shorter. */
static void reverse(Ring *ring, int first, int last) {
    int count = ring->count, low = ring->position[first], high = ring->position[last];
    int length = (high - low + count) % count + 1;
    if (2 * length > count) {
        int after = (high + 1) % count;
        high = (low + count - 1) % count;
        low = after;
        length = count - length;
    }
    for (int i = 0; i < length / 2; i++) {
        int a = ring->tour[low], b = ring->tour[high];
        ring->tour[low] = b;
        ring->tour[high] = a;
        ring->position[b] = low;
        ring->position[a] = high;
        low = low + 1 == count ? 0 : low + 1;
        high = high == 0 ? count - 1 : high - 1;
    }
}

static void reverse_after(Ring *ring, int a, int b, int c) {
    if (ring_next(ring, a, 1) == b)
        reverse(ring, b, c);
    else
        reverse(ring, c, b);
}

void ring_flip(Ring *ring, int a, int b, int c) {
    reverse_after(ring, a, b, c);
    PUSH(&ring->journal, (Flip){a, b, c});
}

void ring_keep(Ring *ring) {
    ring->journal.count = 0;
}

void ring_undo(Ring *ring) {
    while (ring->journal.count > 0) {
        Flip flip = ring->journal.items[--ring->journal.count];
        reverse_after(ring, flip.a, flip.c, flip.b);
    }
}
