#include "model/stock/sever.h"

#include "model/stock/lumps.h"
#include "model/stock/stubs.h"

/* For a stub that is not cut to shape anyway. */
static const double BREAK_PITCH = 2 * SEVER_PITCH;

typedef struct {
    Stock blank;
    const SweptVolumes *cuts;
    double reach;
} Judge;

/* One convex blade that parts the surface all round takes the inside with it. Several may not. */
static Stock stock_near(const Judge *judge, const Features *features, double pitch, double range) {
    Stock stock = judge->blank;
    stock.pitch = pitch;
    FOR_EACH (const Feature, feature, features) {
        Box region = box_grow(feature->box, range + 3 * pitch);
        stock_add_surface(&stock, region);
        if (feature->inside.count || !swept_volumes_are_convex_in(judge->cuts, region))
            stock_add_inside(&stock, region);
    }
    return stock;
}

static bool has_both_kinds_of_rim(const Features *features) {
    bool seen[2] = {false, false};
    FOR_EACH (const Feature, feature, features)
        FOR_EACH (const RimPoint, point, &feature->rim)
            seen[point->exact] = true;
    return seen[false] && seen[true];
}

/* The claim should not hang on the contact tolerance, so it must also hold with only the places
 * where the surfaces really meet taken for contacts. */
static Severance judge_features(const Judge *judge, const Features *features, Mesh *stubs) {
    LumpsDef def = {features, judge->cuts, .reach = judge->reach + SEVER_PITCH};
    Stock stock = stock_near(judge, features, SEVER_PITCH, def.reach);
    JoinedLumps lumps = lumps_joined(&stock, &def);
    if (!lumps.escapes && stubs)
        stubs_enclose(stock.world, &lumps.cells, stock.pitch, stubs);
    if (!lumps.escapes && has_both_kinds_of_rim(features)) {
        RELEASE(&lumps.cells);
        def.exact_only = true;
        lumps = lumps_joined(&stock, &def);
    }
    RELEASE(&lumps.cells);
    stock_free(&stock);
    return (Severance){!lumps.escapes, lumps.bridge};
}

static void enclose_uncut(const Judge *judge, const Features *features, Mesh *stubs) {
    LumpsDef def = {features, NULL, judge->reach + REACH_SLACK, .whole = true};
    Stock stock = stock_near(judge, features, BREAK_PITCH, def.reach);
    JoinedLumps lumps = lumps_joined(&stock, &def);
    stubs_enclose(stock.world, &lumps.cells, stock.pitch, stubs);
    RELEASE(&lumps.cells);
    stock_free(&stock);
}

static bool is_near_another(const Features *features, size_t own, Vec3 point, double reach) {
    for (size_t f = 0; f < features->count; f++)
        if (f != own && box_contains(box_grow(features->items[f].box, reach + SEVER_PITCH), point))
            return true;
    return false;
}

typedef struct {
    Severance severance;
    Mesh stubs;
} FeatureVerdict;

static FeatureVerdict judge_alone(const Judge *judge, Feature *feature, bool wants_stubs) {
    FeatureVerdict verdict = {0};
    Features one = {feature, 1, 1};
    verdict.severance = judge_features(judge, &one, wants_stubs ? &verdict.stubs : NULL);
    if (wants_stubs && !verdict.severance.severed)
        enclose_uncut(judge, &one, &verdict.stubs);
    return verdict;
}

/* Features are judged apart, which is stricter and can run in parallel. They are judged together
 * only if each bridge so found may lie within the reach of another feature. */
static Severance judge_apart_or_together(const Judge *judge, const Features *features,
                                         Mesh *stubs) {
    FeatureVerdict *found = ALLOCATE(FeatureVerdict, features->count);
    for (size_t f = 0; f < features->count; f++) {
#pragma omp task if (features->count > FEW_FEATURES)
        found[f] = judge_alone(judge, &features->items[f], stubs != NULL);
    }
#pragma omp taskwait
    Severance result = {.severed = true};
    bool doubtful = false;
    for (size_t f = 0; f < features->count; f++) {
        Severance own = found[f].severance;
        bool near = !own.severed && is_near_another(features, f, own.bridge, judge->reach);
        doubtful |= near;
        result = result.severed && !own.severed && !near ? own : result;
        if (stubs)
            mesh_append(stubs, &found[f].stubs);
        RELEASE(&found[f].stubs);
    }
    free(found);
    if (doubtful && result.severed)
        result = judge_features(judge, features, stubs);
    if (doubtful && !result.severed && stubs)
        enclose_uncut(judge, features, stubs);
    return result;
}

Severance sever_judge(const Scene *scene, int support, const Strokes *strokes, double reach,
                      Mesh *stubs) {
    const Support *own = &scene->supports.items[support];
    SweptVolumes cuts = swept_volumes_of(strokes);
    Judge judge = {{&scene->world, support, .is_piece = own->is_piece}, &cuts, reach};
    Severance result = judge_apart_or_together(&judge, &own->features, stubs);
    swept_volumes_free(&cuts);
    return result;
}
