#include "planner/order/tour.h"

#include "planner/order/exact_tour.h"
#include "planner/order/held_karp.h"
#include "planner/order/local_search.h"
#include "planner/order/pose_choice.h"
#include "planner/order/tree_walk.h"

enum { PASSES = 4, LEAST_KICKS = 25, MOST_KICKS = 2000 };

typedef struct {
    Sites fibers; /* every pose of every stop */
    Sites chosen; /* the one that `choice` names */
    int *tour, *choice;
} Draft;

static void rechoose(Draft *draft, void (*choose)(const Sites *, const int *, int *)) {
    choose(&draft->fibers, draft->tour, draft->choice);
    sites_free(&draft->chosen);
    draft->chosen = sites_narrowed(&draft->fibers, draft->choice);
}

/* The paper's method. The distance between fibers is not a metric, so its tour can cost more than
 * twice the tree over the poses that it chose. A walk of that tree cannot, and then replaces it. */
static void follow_paper(Draft *draft) {
    tree_walk(&draft->fibers, draft->tour);
    rechoose(draft, choose_greedily);
    if (sites_tour_length(&draft->chosen, draft->tour) > 2 * tree_walk(&draft->chosen, NULL))
        tree_walk(&draft->chosen, draft->tour);
}

/* Poses for the order, then an order for the poses, by turns. Neither step lengthens the tour. */
static void improve(Draft *draft, uint64_t seed) {
    Rng rng = rng_stream(seed, draft->fibers.count);
    int kicks = (int)clamp(draft->fibers.count / 4.0, LEAST_KICKS, MOST_KICKS);
    for (int pass = 0; pass < PASSES; pass++) {
        rechoose(draft, choose_along_tour);
        local_search(&draft->chosen, draft->tour, kicks, &rng);
    }
    rechoose(draft, choose_along_tour);
}

static Tour finish(Draft *draft, bool exactly) {
    const Sites *chosen = &draft->chosen;
    int count = chosen->count - 1;
    BinaryOutcome exact = {0};
    if (exactly && count >= 3 && count <= EXACT_TOUR_MAX_STOPS)
        exact = exact_tour(chosen, draft->tour);
    Tour tour = {.order = ALLOCATE(int, count),
                 .choice = ALLOCATE(int, count),
                 .cost = sites_tour_length(chosen, draft->tour),
                 .mst_weight = tree_walk(chosen, NULL)};
    double bound = exact.optimal ? tour.cost : held_karp_bound(chosen, tour.cost);
    bound = greater(bound, exact.lower_bound);
    tour.optimal = bound >= tour.cost * (1 - ROUNDING);
    tour.lower_bound = tour.optimal ? tour.cost : bound;
    for (int i = 0; i < count; i++) {
        tour.order[i] = draft->tour[i + 1] - 1;
        tour.choice[i] = draft->choice[i + 1];
    }
    return tour;
}

Tour tour_plan(Pose home, const Stop *stops, int count, const TourDef *def) {
    Draft draft = {.fibers = sites_of_stops(home, stops, count, def),
                   .tour = ALLOCATE(int, count + 1),
                   .choice = ALLOCATE(int, count + 1)};
    follow_paper(&draft);
    if (def->method != SR_TOUR_MST)
        improve(&draft, def->seed);
    Tour tour = finish(&draft, def->method == SR_TOUR_EXACT);
    sites_free(&draft.fibers);
    sites_free(&draft.chosen);
    free(draft.tour);
    free(draft.choice);
    return tour;
}

void tour_free(Tour *tour) {
    free(tour->order);
    free(tour->choice);
    *tour = (Tour){0};
}
