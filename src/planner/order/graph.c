#include "planner/order/graph.h"

enum { NEIGHBOURS = 7 };

static bool comes_before(const Link *a, const Link *b) {
    return a->length != b->length ? a->length < b->length : a->b < b->b;
}

/* Inserts into a sorted list unless the far end is there already, and returns the new count. */
static int insert(Link *list, int count, Link link) {
    for (int i = 0; i < count; i++)
        if (list[i].b == link.b)
            return count;
    int at = count;
    for (; at > 0 && comes_before(&link, &list[at - 1]); at--)
        list[at] = list[at - 1];
    list[at] = link;
    return count + 1;
}

Graph graph_create(const Links *links, int site_count) {
    Graph graph = {ALLOCATE(Link, 2 * links->count), ALLOCATE(int, site_count + 1)};
    int *room = ALLOCATE(int, site_count + 1), *used = ALLOCATE(int, site_count);
    FOR_EACH (const Link, link, links) {
        room[link->a + 1]++;
        room[link->b + 1]++;
    }
    for (int i = 0; i < site_count; i++)
        room[i + 1] += room[i];
    FOR_EACH (const Link, link, links) {
        int a = link->a, b = link->b;
        used[a] = insert(graph.links + room[a], used[a], *link);
        used[b] = insert(graph.links + room[b], used[b], (Link){b, a, link->length});
    }
    for (int i = 0; i < site_count; i++) {
        graph.first[i + 1] = graph.first[i] + used[i];
        for (int k = 0; k < used[i]; k++)
            graph.links[graph.first[i] + k] = graph.links[room[i] + k];
    }
    free(room);
    free(used);
    return graph;
}

void graph_free(Graph *graph) {
    free(graph->links);
    free(graph->first);
}

Links graph_likely_links(SiteTree *tree, int first, int site_count) {
    Links links = site_tree_span(tree, NULL);
    int others = site_count - first - 1, count = others < NEIGHBOURS ? others : NEIGHBOURS;
    for (int site = first; count > 0 && site < site_count; site++) {
        RESERVE(&links, links.count + count);
        site_tree_nearest(tree, site, links.items + links.count, count);
        links.count += count;
    }
    return links;
}
