#include "planner/order/sites.h"

#include <string.h>

Sites sites_of_stops(Pose home, const Stop *stops, int count, const TourDef *def) {
    Sites sites = {.metric = metric_of(def), .count = count + 1, .first = ALLOCATE(int, count + 2)};
    sites.first[1] = 1;
    for (int i = 0; i < count; i++)
        sites.first[i + 2] = sites.first[i + 1] + stops[i].count;
    sites.places = ALLOCATE(Place, sites.first[count + 1]);
    sites.places[0] = metric_place(&sites.metric, home);
    for (int i = 0; i < count; i++)
        for (int k = 0; k < stops[i].count; k++)
            sites.places[sites.first[i + 1] + k] = metric_place(&sites.metric, stops[i].poses[k]);
    return sites;
}

Sites sites_narrowed(const Sites *sites, const int *choice) {
    Sites narrowed = {sites->metric, sites->count, ALLOCATE(Place, sites->count),
                      ALLOCATE(int, sites->count + 1)};
    for (int i = 0; i < sites->count; i++) {
        narrowed.places[i] = *sites_place(sites, i, choice[i]);
        narrowed.first[i + 1] = i + 1;
    }
    return narrowed;
}

void sites_free(Sites *sites) {
    free(sites->places);
    free(sites->first);
}

double sites_distance(const Sites *sites, int a, int b, double limit) {
    for (int i = sites->first[a]; i < sites->first[a + 1]; i++)
        for (int k = sites->first[b]; k < sites->first[b + 1]; k++)
            limit = metric_cost(&sites->metric, &sites->places[i], &sites->places[k], limit);
    return limit;
}

double sites_tour_length(const Sites *sites, const int *tour) {
    double length = 0;
    for (int i = 0; i < sites->count; i++)
        length += sites_distance(sites, tour[i], tour[(i + 1) % sites->count], INFINITY);
    return length;
}

void sites_start_at_home(const Sites *sites, int *tour) {
    int home = 0, *turned = ALLOCATE(int, sites->count);
    while (tour[home] != 0)
        home++;
    for (int i = 0; i < sites->count; i++)
        turned[i] = tour[(home + i) % sites->count];
    memcpy(tour, turned, sites->count * sizeof *tour);
    free(turned);
}
