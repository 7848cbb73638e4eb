#include "planner/split/pieces.h"

#include "planner/exits/exits.h"

static bool is_all_chosen(const CutGraph *graph) {
    for (size_t node = 0; node < graph->nodes.count; node++)
        if (!graph->chosen[node])
            return false;
    return true;
}

/* A piece for each connected set of chosen nodes, or the support itself if that is all of them. */
static Ints take_pieces(Scene *scene, const CutGraph *graph, int round) {
    int whole = graph->removal.support;
    Ints pieces = {0};
    if (is_all_chosen(graph)) {
        PUSH(&pieces, whole);
        scene_remove(scene, &pieces, round);
        return pieces;
    }
    Sets sets = sets_create(graph->nodes.count);
    FOR_EACH (const Edge, edge, &graph->edges)
        if (graph->chosen[edge->ends[0]] && graph->chosen[edge->ends[1]])
            sets_join(&sets, edge->ends[0], edge->ends[1]);
    Ints *members = ALLOCATE(Ints, graph->nodes.count);
    FOR_EACH (const int, t, &scene->supports.items[whole].triangles) {
        int node = cut_graph_node_of(graph, *t);
        if (graph->chosen[node])
            PUSH(&members[sets_find(&sets, node)], *t);
    }
    pieces = scene_divide(scene, whole, members, graph->nodes.count, round);
    free(members);
    sets_free(&sets);
    return pieces;
}

static void add_hints(Removal *removal, const Scene *scene, const CutGraph *graph,
                      const PlanningContext *context) {
    for (int tool = 0; tool < removal->tool_count; tool++)
        for (size_t f = 0; f < removal->feature_count; f++) {
            Box near = box_grow(scene->supports.items[removal->support].features.items[f].box,
                                context->tools[tool].tool->blade.length + context->reach);
            FOR_EACH (const Pose, pose, &graph->poses[tool])
                if (box_contains(near, pose->tip))
                    PUSH(&removal_target(removal, tool, (int)f)->hints, *pose);
        }
}

static void learn_from(CutGraph *graph, const Removal *removal, const Scene *scene) {
    FOR_EACH (const FailureReason, failure, &removal->failures) {
        const Rim *rim =
            &scene->supports.items[removal->support].features.items[failure->feature].rim;
        const RimPoint *nearest = rim->items;
        FOR_EACH (const RimPoint, point, rim)
            nearest =
                vec_distance2(point->at, failure->at) < vec_distance2(nearest->at, failure->at)
                    ? point
                    : nearest;
        cut_graph_forbid(graph, nearest->triangle, nearest->other);
    }
}

static bool plan_pieces(const Scene *scene, CutGraph *graph, const Ints *pieces,
                        const PlanningContext *context, Removal *planned) {
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < pieces->count; i++) {
        planned[i] = removal_create(context, pieces->items[i]);
        add_hints(&planned[i], scene, graph, context);
        planned[i].ready = removal_plan(&planned[i], context);
    }
    bool all_ready = true;
    for (size_t i = 0; i < pieces->count; i++) {
        learn_from(graph, &planned[i], scene);
        all_ready &= planned[i].ready;
    }
    return all_ready;
}

static bool pieces_get_out(Removal *planned, size_t count, const PlanningContext *context) {
    Removal **removals = ALLOCATE(Removal *, count);
    int *budgets = ALLOCATE(int, count);
    for (size_t i = 0; i < count; i++) {
        removals[i] = &planned[i];
        budgets[i] = context->budget.roadmap / 8;
    }
    size_t trapped = exits_find(&(ExitsDef){removals, budgets, count}, context);
    free(removals);
    free(budgets);
    return trapped == 0;
}

PiecesResult pieces_cut_off(Scene *scene, CutGraph *graph, Removals *removals,
                            const PlanningContext *context, Ints *leaving) {
    int whole = graph->removal.support;
    Ints pieces = take_pieces(scene, graph, context->round);
    Removal *planned = ALLOCATE(Removal, pieces.count);
    PiecesResult result = !plan_pieces(scene, graph, &pieces, context, planned)
                              ? PIECES_OUT_OF_REACH
                          : pieces_get_out(planned, pieces.count, context) ? PIECES_CUT_OFF
                                                                           : PIECES_TRAPPED;
    bool done = result == PIECES_CUT_OFF;
    while (done && removals->count < scene->supports.count)
        PUSH(removals, (Removal){0});
    for (size_t i = 0; i < pieces.count; i++) {
        removal_free(done ? &removals->items[pieces.items[i]] : &planned[i]);
        if (done) {
            removals->items[pieces.items[i]] = planned[i];
            PUSH(leaving, pieces.items[i]);
        }
    }
    if (!done)
        scene_undo(scene, whole, &pieces);
    free(planned);
    RELEASE(&pieces);
    return result;
}
