/* Rule 7: nothing but a cutter at work enters the material that stays. */
#include "geometry/cell_map.h"
#include "verify/rules/verifier.h"

static const double CLUMP_SIDE = 2;

/* Grains of one support that lie together. */
typedef struct {
    int support;
    int first_stroke; /* the first for which they are an obstacle */
    Box box;
    Points grains;
    Ints cutters; /* the strokes whose cutters come near, in order */
    int *gone_at; /* for each grain, the stroke that takes it, or NEVER */
    int last_gone;
} Clump;

typedef struct {
    const Verifier *verifier;
    CutterStrokes strokes; /* every motion of the plan, travel too */
    Ints step_of;
    ARRAY(Clump) clumps;
    Mesh centres; /* a point for each clump */
    Bvh *bvh;     /* labelled by `last_gone`, once that is known */
} Stock;

static const Step *step_of(const Stock *stock, size_t stroke) {
    return &stock->verifier->steps.items[stock->step_of.items[stroke]];
}

static void list_strokes(Stock *stock) {
    const Verifier *verifier = stock->verifier;
    for (int i = 0; i < (int)verifier->steps.count; i++) {
        const Move *move = verifier->steps.items[i].move;
        strokes_add(&stock->strokes, &verifier->tools[move->tool], &move->path);
        while (stock->step_of.count < stock->strokes.count)
            PUSH(&stock->step_of, i);
    }
}

static int first_stroke_in(const Stock *stock, int round) {
    size_t low = 0, high = stock->strokes.count;
    while (low < high)
        if (step_of(stock, (low + high) / 2)->round < round)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return (int)low;
}

static void add_clumps(Stock *stock, int support, const Points *grains, int first_stroke) {
    CellMap numbers = {0};
    FOR_EACH (const Vec3, grain, grains) {
        int number =
            cell_map_add(&numbers, cell_at(*grain, CLUMP_SIDE), (int)stock->clumps.count + 1);
        if (number > (int)stock->clumps.count)
            PUSH(&stock->clumps, (Clump){support, first_stroke, .box = box_empty()});
        assert(stock->clumps.items);
        Clump *clump = &stock->clumps.items[number - 1];
        PUSH(&clump->grains, *grain);
        clump->box = box_with(clump->box, *grain);
    }
    cell_map_free(&numbers);
}

typedef struct {
    const Stock *stock;
    int stroke;
    Ints clumps;
} Nearby;

static bool add_nearby(void *context, int clump, int label) {
    (void)label;
    Nearby *nearby = context;
    if (nearby->stock->clumps.items[clump].first_stroke <= nearby->stroke)
        PUSH(&nearby->clumps, clump);
    return false;
}

/* The clumps that `shapes` may come into, each once. */
static Ints clumps_near(const Stock *stock, int stroke, const ShapeTree *shapes, Skip skip) {
    Nearby nearby = {stock, stroke, {0}};
    shape_tree_list(shapes, &stock->strokes.items[stroke].backward,
                    &(Obstacles){stock->bvh, skip, add_nearby, &nearby}, CLUMP_SIDE * sqrt(3) / 2);
    ints_sort(&nearby.clumps);
    size_t kept = 0;
    FOR_EACH (const int, clump, &nearby.clumps)
        if (kept == 0 || nearby.clumps.items[kept - 1] != *clump)
            nearby.clumps.items[kept++] = *clump;
    nearby.clumps.count = kept;
    return nearby.clumps;
}

static void cut_clump(const Stock *stock, Clump *clump) {
    clump->gone_at = ALLOCATE(int, clump->grains.count);
    for (size_t g = 0; g < clump->grains.count; g++) {
        size_t c = 0;
        while (c < clump->cutters.count &&
               !stroke_covers(&stock->strokes.items[clump->cutters.items[c]],
                              clump->grains.items[g], -LINEAR_SLOP))
            c++;
        clump->gone_at[g] = c < clump->cutters.count ? clump->cutters.items[c] : NEVER;
        clump->last_gone =
            clump->gone_at[g] > clump->last_gone ? clump->gone_at[g] : clump->last_gone;
    }
}

static void cut_stock(Stock *stock) {
    Ints *near = ALLOCATE(Ints, stock->strokes.count);
#pragma omp parallel for schedule(dynamic, 16)
    for (size_t i = 0; i < stock->strokes.count; i++)
        if (step_of(stock, i)->move->kind != MOVE_TRAVEL)
            near[i] =
                clumps_near(stock, (int)i, &stock->strokes.items[i].tool->cutter, SKIP_NOTHING);
    for (size_t i = 0; i < stock->strokes.count; i++) {
        FOR_EACH (const int, clump, &near[i])
            PUSH(&stock->clumps.items[*clump].cutters, (int)i);
        RELEASE(&near[i]);
    }
    int *labels = ALLOCATE(int, stock->clumps.count);
#pragma omp parallel for schedule(dynamic, 16)
    for (size_t c = 0; c < stock->clumps.count; c++) {
        cut_clump(stock, &stock->clumps.items[c]);
        labels[c] = stock->clumps.items[c].last_gone;
    }
    bvh_relabel(stock->bvh, labels);
    free(labels);
    free(near);
}

typedef struct {
    const Clump *clump; /* NULL if nothing is rammed */
    Vec3 grain;
} Ram;

static Ram first_rammed(const Stock *stock, int number) {
    const CutterStroke *stroke = &stock->strokes.items[number];
    bool cutting = step_of(stock, number)->move->kind != MOVE_TRAVEL;
    Ints near = clumps_near(stock, number, cutting ? &stroke->tool->body : &stroke->tool->whole,
                            skip_range(NONE, number - 1));
    Ram ram = {0};
    for (size_t c = 0; c < near.count && !ram.clump; c++) {
        const Clump *clump = &stock->clumps.items[near.items[c]];
        bool close =
            stroke_comes_within(stroke, box_centre(clump->box), box_diagonal(clump->box) / 2);
        for (size_t g = 0; close && g < clump->grains.count && !ram.clump; g++)
            if (clump->gone_at[g] >= number && stroke_rams(stroke, cutting, clump->grains.items[g]))
                ram = (Ram){clump, clump->grains.items[g]};
    }
    RELEASE(&near);
    return ram;
}

static void report_rams(const Stock *stock, Faults *faults) {
    Ram *rams = ALLOCATE(Ram, stock->strokes.count);
#pragma omp parallel for schedule(dynamic, 16)
    for (size_t i = 0; i < stock->strokes.count; i++)
        rams[i] = first_rammed(stock, (int)i);
    const Step *reported = NULL;
    for (size_t i = 0; i < stock->strokes.count; i++)
        if (rams[i].clump && step_of(stock, i) != reported) {
            reported = step_of(stock, i);
            add_step_fault(faults, reported,
                           "the tool rams what is left of support %d, at (%.2f, %.2f, %.2f)",
                           rams[i].clump->support, XYZ(rams[i].grain));
        }
    free(rams);
}

void check_ramming(const Verifier *verifier, Faults *faults) {
    Stock stock = {.verifier = verifier};
    list_strokes(&stock);
    for (int s = 0; s < (int)verifier->plan->supports.count; s++)
        add_clumps(&stock, s, &verifier->supports[s].remnant.stubs,
                   first_stroke_in(&stock, verifier->workpiece.last_round.items[s] + 1));
    FOR_EACH (const Clump, clump, &stock.clumps) {
        Vec3 centre = box_centre(clump->box);
        PUSH(&stock.centres, (Triangle){{centre, centre, centre}});
    }
    stock.bvh = bvh_create(&stock.centres);
    cut_stock(&stock);
    report_rams(&stock, faults);
    FOR_EACH (Clump, clump, &stock.clumps) {
        RELEASE(&clump->grains);
        RELEASE(&clump->cutters);
        free(clump->gone_at);
    }
    bvh_free(stock.bvh);
    RELEASE(&stock.clumps);
    RELEASE(&stock.centres);
    RELEASE(&stock.strokes);
    RELEASE(&stock.step_of);
}
