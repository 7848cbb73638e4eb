/* Nearest sites and minimum spanning trees of the complete graph, without visiting every pair. */
#ifndef ORDER_SITE_TREE_H
#define ORDER_SITE_TREE_H

#include "planner/order/sites.h"

typedef struct SiteTree SiteTree;

/* Holds the sites from `first` on: 0 takes home in and 1 leaves it out. Borrows `sites`. */
SiteTree *site_tree_create(const Sites *sites, int first);
void site_tree_free(SiteTree *tree);

/* Fills in the links from `site` to the `count` others nearest to it, in rising length. The tree
 * must hold that many others. */
void site_tree_nearest(SiteTree *tree, int site, Link *nearest, int count);

/* A minimum spanning tree, by Boruvka's method. With `penalty`, a link counts as its length plus
 * the penalties of its two ends; the lengths returned are the true ones. */
Links site_tree_span(SiteTree *tree, const double *penalty);

#endif
