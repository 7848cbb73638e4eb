/* A sparse graph over the sites: each one's links, shortest first. */
#ifndef ORDER_GRAPH_H
#define ORDER_GRAPH_H

#include "planner/order/site_tree.h"

typedef struct {
    Link *links; /* both ways round, each once */
    int *first;  /* the links from site i run from first[i] up to first[i + 1] */
} Graph;

Graph graph_create(const Links *links, int site_count);
void graph_free(Graph *graph);

/* The links that good tours are mostly made of: to each site's nearest neighbours, and those of a
 * minimum spanning tree, which join the clusters. `first` is the tree's first site. */
Links graph_likely_links(SiteTree *tree, int first, int site_count);

#endif
