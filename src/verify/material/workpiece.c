#include "verify/material/workpiece.h"

#include "geometry/components.h"
#include "geometry/rays.h"
#include "geometry/triangle.h"

static void add_fixed(Workpiece *workpiece, const Mesh *mesh, const int *owner, Obstacle kind) {
    for (size_t t = 0; t < mesh->count; t++)
        if (!owner || owner[t] == NONE) {
            PUSH(&workpiece->fixed, mesh->items[t]);
            PUSH(&workpiece->kind, (int)kind);
        }
}

static bool claims_seams(const Plan *plan) {
    bool claims = plan->support_mesh.count > 0;
    for (size_t s = 0; s < plan->supports.count; s++)
        claims |= plan->supports.items[s].origin != (int)s;
    FOR_EACH (const PlanFeature, feature, &plan->features)
        claims |= feature->on == ON_SUPPORT;
    FOR_EACH (const PlanRound, round, &plan->rounds)
        FOR_EACH (const Move, move, &round->moves)
            claims |= move->also_cuts.count > 0;
    return claims;
}

/* The gap allows for a support_mesh being rounded once more than the input. */
static void find_bodies(Workpiece *workpiece) {
    size_t count = workpiece->mesh->count;
    int *zone = ALLOCATE(int, count), *component_of = ALLOCATE(int, count);
    for (size_t t = 0; t < count; t++)
        zone[t] = workpiece->owner[t] == NONE ? NONE : 0;
    int components =
        mesh_components(workpiece->support_bvh,
                        contact_gap(contact_gap(workpiece->contact_tolerance)), zone, component_of);
    int *first = ALLOCATE(int, components); /* 1 + the first support of each */
    for (int s = 0; s < (int)workpiece->last_round.count; s++)
        FOR_EACH (const int, t, &workpiece->triangles[s])
            if (triangle_area(&workpiece->mesh->items[*t]) > LEAST_AREA) {
                int *known = &first[component_of[*t]];
                *known = *known ? *known : s + 1;
                workpiece->body_of[s] = *known - 1;
                workpiece->divided[s] = workpiece->divided[*known - 1] |= *known - 1 != s;
                break;
            }
    free(first);
    free(component_of);
    free(zone);
}

static int first_rank_in(const Workpiece *workpiece, int round, bool milled) {
    size_t low = milled ? 0 : workpiece->milled_count,
           high = milled ? workpiece->milled_count : workpiece->ranked_rounds.count;
    while (low < high)
        if (workpiece->ranked_rounds.items[(low + high) / 2] < round)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return (int)low;
}

Skip standing_in(const Workpiece *workpiece, int round) {
    return (Skip){{{NONE, first_rank_in(workpiece, round, true) - 1},
                   {(int)workpiece->milled_count, first_rank_in(workpiece, round, false) - 1}}};
}

Skip standing_whole_in(const Workpiece *workpiece, int round) {
    return skip_range(NONE, first_rank_in(workpiece, round, false) - 1);
}

static void rank_supports(Workpiece *workpiece, const Plan *plan) {
    size_t count = workpiece->last_round.count;
    for (int milled = 1; milled >= 0; milled--) {
        Ints rounds = {0};
        for (size_t s = 0; s < count; s++)
            if (plan->supports.items[s].milled == milled)
                PUSH(&rounds, workpiece->last_round.items[s]);
        ints_sort(&rounds);
        FOR_EACH (const int, round, &rounds)
            PUSH(&workpiece->ranked_rounds, *round);
        workpiece->milled_count += milled ? rounds.count : 0;
        RELEASE(&rounds);
    }
    workpiece->rank = ALLOCATE(int, count);
    int *taken = ALLOCATE(int, count);
    for (size_t s = 0; s < count; s++) {
        int first = first_rank_in(workpiece, workpiece->last_round.items[s],
                                  plan->supports.items[s].milled);
        workpiece->rank[s] = first + taken[first]++;
    }
    free(taken);
}

static void add_supports(Workpiece *workpiece, const Plan *plan) {
    size_t count = plan->supports.count;
    workpiece->triangles = ALLOCATE(Ints, count);
    workpiece->body_of = ALLOCATE(int, count);
    workpiece->divided = ALLOCATE(bool, count);
    for (size_t s = 0; s < count; s++) {
        int round = plan->supports.items[s].round;
        PUSH(&workpiece->last_round, round == NONE ? NEVER : round);
        workpiece->body_of[s] = (int)s;
    }
    rank_supports(workpiece, plan);
    int *labels = ALLOCATE(int, workpiece->mesh->count);
    for (size_t t = 0; t < workpiece->mesh->count; t++) {
        int owner = workpiece->owner[t];
        assert(owner < (int)count);
        labels[t] = owner == NONE ? NONE : workpiece->rank[owner];
        if (owner != NONE)
            PUSH(&workpiece->triangles[owner], (int)t);
    }
    workpiece->support_bvh = bvh_create(workpiece->mesh);
    if (claims_seams(plan))
        find_bodies(workpiece);
    bvh_relabel(workpiece->support_bvh, labels);
    free(labels);
}

void workpiece_init(Workpiece *workpiece, const Plan *plan, const Inputs *inputs, const int *owner,
                    double contact_tolerance) {
    *workpiece = (Workpiece){.mesh = plan_support_mesh(plan, &inputs->supports),
                             .owner = owner,
                             .contact_tolerance = contact_tolerance};
    add_fixed(workpiece, &inputs->part, NULL, OBSTACLE_PART);
    add_fixed(workpiece, &inputs->plate, NULL, OBSTACLE_PLATE);
    add_fixed(workpiece, &inputs->fixtures, NULL, OBSTACLE_FIXTURE);
    add_fixed(workpiece, workpiece->mesh, owner, OBSTACLE_RAFT);
    workpiece->fixed_bvh = bvh_create(&workpiece->fixed);
    bvh_relabel(workpiece->fixed_bvh, workpiece->kind.items);
    add_supports(workpiece, plan);
    workpiece->bounds = box_union(bvh_box(workpiece->fixed_bvh), bvh_box(workpiece->support_bvh));
}

void workpiece_free(Workpiece *workpiece) {
    for (size_t s = 0; s < workpiece->last_round.count; s++)
        RELEASE(&workpiece->triangles[s]);
    free(workpiece->triangles);
    free(workpiece->rank);
    RELEASE(&workpiece->ranked_rounds);
    free(workpiece->body_of);
    free(workpiece->divided);
    bvh_free(workpiece->fixed_bvh);
    bvh_free(workpiece->support_bvh);
    RELEASE(&workpiece->fixed);
    RELEASE(&workpiece->kind);
    RELEASE(&workpiece->last_round);
}

Box workpiece_support_box(const Workpiece *workpiece, int support) {
    Box box = box_empty();
    FOR_EACH (const int, t, &workpiece->triangles[support])
        box = box_union(box, triangle_box(&workpiece->mesh->items[*t]));
    return box;
}

typedef struct {
    const Workpiece *workpiece;
    const Triangle *own;
    double gap;
} Touch;

static bool touches(void *context, int triangle, int label) {
    (void)label;
    const Touch *touch = context;
    return triangles_within(touch->own, &touch->workpiece->fixed.items[triangle], touch->gap);
}

bool workpiece_meets_part(const Workpiece *workpiece, const Triangle *t, double gap) {
    return bvh_search_near(workpiece->fixed_bvh, t, gap, skip_all_but(OBSTACLE_PART, OBSTACLE_PART),
                           touches, &(Touch){workpiece, t, gap});
}

bool workpiece_part_touches(const Workpiece *workpiece, Obstacle kind, double gap) {
    for (size_t t = 0; t < workpiece->fixed.count; t++)
        if (workpiece->kind.items[t] == (int)kind &&
            workpiece_meets_part(workpiece, &workpiece->fixed.items[t], gap))
            return true;
    return false;
}

bool workpiece_buries(const Workpiece *workpiece, Vec3 point) {
    return solid_contains(workpiece->fixed_bvh, point, skip_range(OBSTACLE_RAFT, OBSTACLE_RAFT));
}
