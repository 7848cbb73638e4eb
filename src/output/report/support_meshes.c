#include "output/report/support_meshes.h"

void append_support(Mesh *mesh, const Plan *plan, const Inputs *inputs, size_t support) {
    const Mesh *all = plan_support_mesh(plan, &inputs->supports);
    FOR_EACH (const TriangleRange, range, &plan->supports.items[support].triangles)
        for (int i = range->first; i < range->end; i++)
            PUSH(mesh, all->items[i]);
}

void append_raft(Mesh *mesh, const Plan *plan, const Inputs *inputs) {
    const Mesh *all = plan_support_mesh(plan, &inputs->supports);
    bool *in_support = ALLOCATE(bool, all->count);
    FOR_EACH (const PlanSupport, support, &plan->supports)
        FOR_EACH (const TriangleRange, range, &support->triangles)
            for (int i = range->first; i < range->end; i++)
                in_support[i] = true;
    for (size_t i = 0; i < all->count; i++)
        if (!in_support[i])
            PUSH(mesh, all->items[i]);
    free(in_support);
}
