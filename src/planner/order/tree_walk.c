#include "planner/order/tree_walk.h"

#include "planner/order/graph.h"

/* Nearer children come first. */
static void preorder(const Links *tree, int count, int *tour) {
    Graph graph = graph_create(tree, count);
    bool *seen = ALLOCATE(bool, count);
    Ints waiting = {0};
    PUSH(&waiting, 0);
    while (waiting.count > 0) {
        int site = waiting.items[--waiting.count];
        seen[site] = true;
        *tour++ = site;
        for (int i = graph.first[site + 1] - 1; i >= graph.first[site]; i--)
            if (!seen[graph.links[i].b])
                PUSH(&waiting, graph.links[i].b);
    }
    RELEASE(&waiting);
    free(seen);
    graph_free(&graph);
}

double tree_walk(const Sites *sites, int *tour) {
    SiteTree *index = site_tree_create(sites, 0);
    Links tree = site_tree_span(index, NULL);
    double weight = 0;
    FOR_EACH (const Link, link, &tree)
        weight += link->length;
    if (tour)
        preorder(&tree, sites->count, tour);
    RELEASE(&tree);
    site_tree_free(index);
    return weight;
}
