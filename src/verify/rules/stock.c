#include "verify/rules/stock.h"

#include "geometry/cell_map.h"
#include "verify/material/sampling.h"

static const double CLUMP_SIDE = 2;

/* A large support is looked at less finely, so that its box has about this many cells. */
static const double MOST_CELLS = 2e7;

static void list_strokes(Stock *stock) {
    const Verifier *verifier = stock->verifier;
    for (int i = 0; i < (int)verifier->steps.count; i++) {
        const Move *move = verifier->steps.items[i].move;
        strokes_add(&stock->strokes, &verifier->tools[move->tool], &move->path);
        while (stock->step_of.count < stock->strokes.count)
            PUSH(&stock->step_of, i);
    }
}

int stock_strokes_before_step(const Stock *stock, size_t step) {
    size_t low = 0, high = stock->strokes.count;
    while (low < high)
        if ((size_t)stock->step_of.items[(low + high) / 2] < step)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return (int)low;
}

int stock_strokes_before_round(const Stock *stock, int round) {
    const Plan *plan = stock->verifier->plan;
    size_t steps = 0;
    for (int r = 0; r < round && r < (int)plan->rounds.count; r++)
        steps += plan->rounds.items[r].moves.count;
    return stock_strokes_before_step(stock, steps);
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

Ints stock_clumps_near(const Stock *stock, int stroke, const ShapeTree *shapes, Skip skip) {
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
    }
}

static void cut_stock(Stock *stock) {
    Ints *near = ALLOCATE(Ints, stock->strokes.count);
#pragma omp parallel for schedule(dynamic, 16)
    for (size_t i = 0; i < stock->strokes.count; i++)
        if (stock_step(stock, i)->move->kind != MOVE_TRAVEL)
            near[i] = stock_clumps_near(stock, (int)i, &stock->strokes.items[i].tool->cutter,
                                        SKIP_NOTHING);
    for (size_t i = 0; i < stock->strokes.count; i++) {
        FOR_EACH (const int, clump, &near[i])
            PUSH(&stock->clumps.items[*clump].cutters, (int)i);
        RELEASE(&near[i]);
    }
#pragma omp parallel for schedule(dynamic, 16)
    for (size_t c = 0; c < stock->clumps.count; c++)
        cut_clump(stock, &stock->clumps.items[c]);
    free(near);
}

double stock_pitch(const Verifier *verifier, int support) {
    Vec3 size = box_size(workpiece_support_box(&verifier->workpiece, support));
    return greater(2 * SEVER_PITCH, cbrt(size.x * size.y * size.z / MOST_CELLS));
}

static void add_whole(Stock *stock, int support) {
    const Workpiece *workpiece = &stock->verifier->workpiece;
    Grains grains = {.pitch = stock_pitch(stock->verifier, support)};
    SamplingDef sampling = {workpiece, support, false};
    Box box = box_grow(workpiece_support_box(workpiece, support), PADDING);
    sample_surface(&sampling, box, &grains);
    sample_inside(&sampling, box, &grains);
    Points points = grains_list(&grains);
    grains_free(&grains);
    add_clumps(stock, support, &points, 0);
    RELEASE(&points);
}

void stock_init(Stock *stock, const Verifier *verifier) {
    int count = (int)verifier->plan->supports.count;
    *stock = (Stock){verifier, .first_clump = ALLOCATE(int, count + 1)};
    list_strokes(stock);
    for (int s = 0; s < count; s++) {
        if (verifier->plan->supports.items[s].milled)
            add_whole(stock, s);
        else
            add_clumps(
                stock, s, &verifier->supports[s].remnant.stubs,
                stock_strokes_before_round(stock, verifier->workpiece.last_round.items[s] + 1));
        stock->first_clump[s + 1] = (int)stock->clumps.count;
    }
    FOR_EACH (const Clump, clump, &stock->clumps) {
        Vec3 centre = box_centre(clump->box);
        PUSH(&stock->centres, (Triangle){{centre, centre, centre}});
    }
    stock->bvh = bvh_create(&stock->centres);
    cut_stock(stock);
}

void stock_end(Stock *stock) {
    FOR_EACH (Clump, clump, &stock->clumps) {
        RELEASE(&clump->grains);
        RELEASE(&clump->cutters);
        free(clump->gone_at);
    }
    bvh_free(stock->bvh);
    free(stock->first_clump);
    RELEASE(&stock->clumps);
    RELEASE(&stock->centres);
    RELEASE(&stock->strokes);
    RELEASE(&stock->step_of);
}
