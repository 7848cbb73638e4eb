#include "model/scene/bodies.h"

#include "geometry/components.h"
#include "model/plan/plan.h"

typedef struct {
    const int *component_of;
    const double *area;
} Areas;

static bool has_area(void *context, int triangle, int label) {
    (void)label;
    const Areas *areas = context;
    return areas->component_of[triangle] != NONE &&
           areas->area[areas->component_of[triangle]] > LEAST_AREA;
}

/* A stray triangle without area is no support of its own: it goes with the nearest one. */
static void adopt_specks(const Bvh *bvh, int *component_of, int count) {
    const Mesh *mesh = bvh_mesh(bvh);
    double *area = ALLOCATE(double, count);
    Areas areas = {component_of, area};
    for (size_t t = 0; t < mesh->count; t++)
        if (component_of[t] != NONE)
            area[component_of[t]] += triangle_area(&mesh->items[t]);
    for (int t = 0; t < (int)mesh->count; t++)
        if (component_of[t] != NONE && !has_area(&areas, t, 0)) {
            int host = bvh_nearest(bvh, mesh->items[t].v[0], INFINITY, has_area, &areas).triangle;
            component_of[t] = host < 0 ? component_of[t] : component_of[host];
        }
    free(area);
}

Groups bodies_find(Bvh *bvh, double gap, const int *zone) {
    size_t count = bvh_mesh(bvh)->count;
    int *component_of = ALLOCATE(int, count);
    int components = mesh_components(bvh, gap, zone, component_of);
    adopt_specks(bvh, component_of, components);
    Groups bodies = {ALLOCATE(Ints, components), 0, (size_t)components};
    for (size_t t = 0; t < count; t++)
        if (component_of[t] != NONE)
            PUSH(&bodies.items[component_of[t]], (int)t);
    for (int c = 0; c < components; c++)
        if (bodies.items[c].count)
            bodies.items[bodies.count++] = bodies.items[c];
    free(component_of);
    return bodies;
}
