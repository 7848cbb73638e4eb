/* The vertices of a tour. Site 0 is home and site i + 1 is stop i. A site offers one place or
 * several, and the distance between two sites is the least cost between their places.
 * A tour is an array of all the sites in the order visited, closed from the last to the first. */
#ifndef ORDER_SITES_H
#define ORDER_SITES_H

#include "planner/order/metric.h"

typedef struct {
    Metric metric;
    int count;
    Place *places;
    int *first; /* site i has the places from first[i] up to first[i + 1] */
} Sites;

typedef struct {
    int a, b;
    double length;
} Link;

typedef ARRAY(Link) Links;

Sites sites_of_stops(Pose home, const Stop *stops, int count, const TourDef *def);

/* The same sites with one place each: `choice[i]` counts among the places of site i. */
Sites sites_narrowed(const Sites *sites, const int *choice);

void sites_free(Sites *sites);

static inline int sites_place_count(const Sites *sites, int site) {
    return sites->first[site + 1] - sites->first[site];
}
static inline const Place *sites_place(const Sites *sites, int site, int choice) {
    return &sites->places[sites->first[site] + choice];
}

/* The distance, or `limit` if that is less. */
double sites_distance(const Sites *sites, int a, int b, double limit);

double sites_tour_length(const Sites *sites, const int *tour);

/* Turns a tour round so that it starts at home. */
void sites_start_at_home(const Sites *sites, int *tour);

#endif
