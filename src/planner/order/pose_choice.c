#include "planner/order/pose_choice.h"

void choose_greedily(const Sites *sites, const int *tour, int *choice) {
    choice[0] = 0;
    for (int i = 1; i < sites->count; i++) {
        const Place *from = sites_place(sites, tour[i - 1], choice[tour[i - 1]]);
        double least = INFINITY;
        for (int k = 0; k < sites_place_count(sites, tour[i]); k++) {
            double cost = metric_cost(&sites->metric, from, sites_place(sites, tour[i], k), least);
            if (cost < least) {
                least = cost;
                choice[tour[i]] = k;
            }
        }
    }
}

/* The cheapest way from home to a place, and the choice at the site before on that way. */
typedef struct {
    double cost;
    int before;
} Arrival;

static Arrival arrive(const Sites *sites, const Arrival *arrivals, int from, const Place *to) {
    Arrival best = {INFINITY, 0};
    for (int k = 0; k < sites_place_count(sites, from); k++) {
        double so_far = arrivals[sites->first[from] + k].cost, limit = best.cost - so_far;
        double step = metric_cost(&sites->metric, sites_place(sites, from, k), to, limit);
        if (step < limit)
            best = (Arrival){so_far + step, k};
    }
    return best;
}

void choose_along_tour(const Sites *sites, const int *tour, int *choice) {
    Arrival *arrivals = ALLOCATE(Arrival, sites->first[sites->count]);
    for (int i = 1; i < sites->count; i++)
        for (int at = sites->first[tour[i]]; at < sites->first[tour[i] + 1]; at++)
            arrivals[at] = arrive(sites, arrivals, tour[i - 1], &sites->places[at]);
    int chosen = arrive(sites, arrivals, tour[sites->count - 1], sites->places).before;
    for (int i = sites->count - 1; i >= 0; i--) {
        choice[tour[i]] = chosen;
        chosen = arrivals[sites->first[tour[i]] + chosen].before;
    }
    free(arrivals);
}
