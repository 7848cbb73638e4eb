#include "planner/milling/milling.h"

#include "model/stock/stubs.h"
#include "planner/milling/candidates.h"

static const double CELLS_PER_RADIUS = 5, CELLS_PER_REACH = 6, FINISHING_SHARE = 0.7, STUB_BOX = 3;

enum { MOST_OPERATIONS = 600, MOST_SETUPS = 12, SHALLOWER_TRIES = 3 };

/* It gives up when most of what it tries would cut a lump loose, or takes nothing. */
enum { SPARE_TRIES = 60, TRIES_PER_OPERATION = 2 };

typedef struct {
    const PlanningContext *context;
    bool finish;
    World world; /* borrowed from the scene, but without the stubs if those are stock */
    InProcessStock stock;
    EndMill mills[SR_MAX_TOOLS];
    DirectionsDef directions[SR_MAX_TOOLS];
    int mill_count;
    Mesh obstacles;
    Milling result;
} Miller;

static double pitch_for(const Ints *supports, bool finish, const PlanningContext *context) {
    double pitch = context->reach / CELLS_PER_REACH;
    for (int t = 0; t < context->tool_count; t++) {
        double radius = end_mill_radius(context->tools[t].tool);
        pitch = radius > 0 ? lesser(pitch, radius / CELLS_PER_RADIUS) : pitch;
    }
    return greater(finish ? FINISHING_SHARE * pitch : pitch,
                   in_process_least_pitch(context->scene, supports));
}

static void find_mills(Miller *miller, const Ints *supports, const MillingDef *def, double pitch) {
    const PlanningContext *context = miller->context;
    for (int t = 0; t < context->tool_count && pitch < context->reach / 2; t++) {
        const Tool *tool = context->tools[t].tool;
        MotionValidator validator = validator_create(&miller->world, tool, context->machine,
                                                     context->clearance, context->round + 1);
        EndMillDef own = {validator.rules.clearance, def->stepover, def->stepdown,
                          in_process_cell_radius(pitch)};
        EndMill *mill = &miller->mills[miller->mill_count];
        if (end_mill_init(mill, tool, t, &own))
            miller->directions[miller->mill_count++] =
                (DirectionsDef){context->scene, supports, &miller->stock, mill, validator};
    }
}

static Mesh obstacles_of(const Scene *scene, const World *world) {
    Mesh mesh = {0};
    mesh_append(&mesh, &world->fixed);
    mesh_append(&mesh, &world->stubs);
    for (int s = 0; s < (int)scene->supports.count; s++)
        for (size_t i = 0; scene_stands(scene, s) && i < scene->supports.items[s].triangles.count;
             i++)
            PUSH(&mesh, scene->mesh->items[scene->supports.items[s].triangles.items[i]]);
    return mesh;
}

static bool is_clear(const MotionValidator *validator, const Points *tips, Quat turn) {
    for (size_t i = 1; i < tips->count; i++)
        if (!motion_is_valid(validator, (Pose){tips->items[i - 1], turn},
                             (Pose){tips->items[i], turn}, NULL))
            return false;
    return true;
}

/* The height maps propose, and the meshes decide. */
static bool keeps_clear(const Miller *miller, const EndMill *mill, const Operation *operation) {
    const MotionValidator *validator = &miller->directions[mill - miller->mills].validator;
    int clear = true;
#pragma omp parallel for schedule(dynamic, 8) reduction(& : clear)
    for (size_t i = 0; i < operation->passes.count; i++)
        clear &= is_clear(validator, &operation->passes.items[i].link, operation->turn) &&
                 is_clear(validator, &operation->passes.items[i].cut, operation->turn);
    return clear;
}

static bool takes_any(const InProcessStock *stock, const uint8_t *cut) {
    for (size_t i = 0; i < stock->cells.count; i++)
        if (cut[i] == CELL_GONE && (stock->cells.items[i].flags & CELL_WANTED))
            return true;
    return false;
}

static double halfway_down(const Raster *raster, const Passes *passes) {
    return (raster_local(raster, passes->items[0].cut.items[0]).z +
            raster_local(raster, LAST(&LAST(passes).cut)).z) /
           2;
}

/* An operation that would cut a lump loose is tried again less deep. Returns whether one was made.
 */
static bool operate(Miller *miller, const RasterDef *def) {
    HeightMap obstacles;
    Raster raster =
        raster_create(def, &miller->obstacles, miller->context->scene->world.bounds, &obstacles);
    double last_level = -INFINITY;
    bool made = false, drops = true;
    for (int tries = 0; drops && tries <= SHALLOWER_TRIES; tries++) {
        Survey survey = survey_create(&raster, &miller->stock);
        Operation operation = {def->mill->number, milling_turn(def->mill->tool, def->axis),
                               passes_plan(&survey, &obstacles, last_level)};
        uint8_t *cut = survey_cut_cells(&survey, &miller->stock);
        made = operation.passes.count && takes_any(&miller->stock, cut) &&
               keeps_clear(miller, def->mill, &operation);
        drops = made && in_process_would_drop_a_lump(&miller->stock, cut);
        last_level = drops ? halfway_down(&raster, &operation.passes) : last_level;
        if (made && !drops) {
            in_process_subtract(&miller->stock, cut);
            PUSH(&miller->result.operations, operation);
        } else {
            passes_free(&operation.passes);
        }
        free(cut);
        survey_free(&survey);
    }
    height_map_free(&obstacles);
    raster_free(&raster);
    return made && !drops;
}

static void run(Miller *miller, Monitor *monitor) {
    const PlanningContext *context = miller->context;
    size_t total = in_process_count(&miller->stock, CELL_EXCESS);
    Candidates candidates =
        candidates_create(&(CandidatesDef){&miller->stock, &miller->obstacles, miller->directions,
                                           miller->mill_count, context->seed, miller->finish});
    size_t most = context->machine->has_setups ? MOST_SETUPS : MOST_OPERATIONS;
    for (size_t tries = 0;
         miller->result.operations.count < most && !context_out_of_time(context) &&
         tries < SPARE_TRIES + TRIES_PER_OPERATION * miller->result.operations.count;
         tries++) {
        Candidate *best = candidates_best(&candidates);
        if (!best)
            break;
        candidates_record(&candidates, best, operate(miller, &best->raster.def));
        monitor_progress(monitor, "milling", total - in_process_count(&miller->stock, CELL_EXCESS),
                         total);
    }
    miller->result.interrupted = context_out_of_time(context);
    candidates_free(&candidates);
}

/* A cell in the cube of this side that has the most. */
static Vec3 place_of(const Points *cells, double side) {
    CellMap counts = {0};
    Vec3 fullest = cells->items[0];
    int most = 0;
    FOR_EACH (const Vec3, cell, cells) {
        cell_map_add(&counts, cell_at(*cell, side), 1);
        int count = ++*cell_map_find(&counts, cell_at(*cell, side));
        fullest = count > most ? *cell : fullest;
        most = count > most ? count : most;
    }
    cell_map_free(&counts);
    return fullest;
}

/* Small boxes, so that they follow a sloping face. */
static void add_stubs(Miller *miller, const Points *cells) {
    CellMap numbers = {0};
    ARRAY(Points) groups = {0};
    FOR_EACH (const Vec3, cell, cells) {
        int number = cell_map_add(&numbers, cell_at(*cell, STUB_BOX), (int)groups.count + 1);
        if (number > (int)groups.count)
            PUSH(&groups, (Points){0});
        assert(groups.items);
        PUSH(&groups.items[number - 1], *cell);
    }
    FOR_EACH (Points, group, &groups) {
        stubs_enclose(&miller->context->scene->world, group, miller->stock.pitch,
                      &miller->result.stubs);
        RELEASE(group);
    }
    RELEASE(&groups);
    cell_map_free(&numbers);
}

static void settle(Miller *miller, Remainder *remainder) {
    const InProcessStock *stock = &miller->stock;
    const Scene *scene = miller->context->scene;
    Points excess = {0}, stubs = {0};
    FOR_EACH (const StockCell, cell, &stock->cells) {
        Vec3 centre = in_process_centre(stock, cell);
        if (cell->support != remainder->support)
            continue;
        if (!(cell->flags & CELL_EXCESS))
            PUSH(&stubs, centre);
        else if (!world_buries(&scene->world, centre))
            PUSH(&excess, centre);
    }
    remainder->secluded = (double)excess.count * pow(stock->pitch, 3);
    if (excess.count) {
        Vec3 place = place_of(&excess, 2 * miller->context->reach);
        /* The centre of a cell of the surface can lie outside the support. */
        Nearest surface = bvh_nearest_among(scene->world.support_bvh, place, 2 * stock->pitch,
                                            world_only(&scene->world, remainder->support));
        remainder->place = surface.triangle >= 0 ? surface.point : place;
    } else {
        add_stubs(miller, &stubs);
    }
    RELEASE(&excess);
    RELEASE(&stubs);
}

static void list_remainders(Miller *miller) {
    FOR_EACH (const StockCell, cell, &miller->stock.cells) {
        if (cell->support == NONE)
            continue;
        if (!miller->result.remainders.count ||
            LAST(&miller->result.remainders).support != cell->support)
            PUSH(&miller->result.remainders, (Remainder){.support = cell->support});
        LAST(&miller->result.remainders).excess +=
            cell->flags & CELL_EXCESS ? pow(miller->stock.pitch, 3) : 0;
    }
}

Milling milling_plan(const Ints *supports, const MillingDef *def, const PlanningContext *context,
                     Monitor *monitor) {
    Miller miller = {context, def->finish, context->scene->world, .result.round = context->round};
    if (def->finish) {
        miller.world.stubs = (Mesh){0};
        miller.world.stub_bvh = NULL;
    }
    double pitch = pitch_for(supports, def->finish, context);
    find_mills(&miller, supports, def, pitch);
    if (miller.mill_count == 0)
        return miller.result;
    miller.stock =
        in_process_create(&(InProcessDef){context->scene, supports, pitch, context->reach,
                                          context->clearance + SEVER_PITCH / 2, def->finish});
    miller.obstacles = obstacles_of(context->scene, &miller.world);
    list_remainders(&miller);
    run(&miller, monitor);
    FOR_EACH (Remainder, remainder, &miller.result.remainders)
        settle(&miller, remainder);
    for (int m = 0; m < miller.mill_count; m++)
        end_mill_free(&miller.mills[m]);
    RELEASE(&miller.obstacles);
    RELEASE(&miller.stock.cells);
    return miller.result;
}

void milling_free(Milling *milling) {
    FOR_EACH (Operation, operation, &milling->operations)
        passes_free(&operation->passes);
    RELEASE(&milling->operations);
    RELEASE(&milling->remainders);
    RELEASE(&milling->stubs);
}
