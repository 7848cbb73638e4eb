#include "verify/material/remnant.h"

#include "geometry/point_tree.h"
#include "verify/material/sampling.h"

static const double COARSE_PITCH = 2 * SEVER_PITCH, FINE_PITCH = SEVER_PITCH / 2;

/* A wide contact is looked at less finely, so as to stay within about this many cells. */
static const double MOST_CELLS = 2e7;

enum {
    TESTED = FIRST_FREE_GRAIN_FLAG,
    GRAZED = 2 * TESTED,
    CUT_AWAY = 4 * TESTED,
    REACHED = 8 * TESTED
};

typedef struct {
    const RemnantDef *def;
    double bite; /* how deep the cutter must get to take a grain */
    Grains grains;
    Points held; /* the contacts' rims, then their areas */
    PointTree rims, contacts;
    ARRAY(Cell) front;
    Remnant result;
} Flood;

static double pitch_for(const RemnantDef *def, Look look) {
    double volume = 0;
    FOR_EACH (const Contact, contact, def->contacts) {
        Vec3 size = box_size(box_grow(contact->box, def->reach));
        volume = greater(volume, size.x * size.y * size.z);
    }
    double least = cbrt(volume / MOST_CELLS);
    return look == LOOK_FINE ? greater(FINE_PITCH, least) : greater(COARSE_PITCH, 2 * least);
}

static void sample(Flood *flood, Look look) {
    const RemnantDef *def = flood->def;
    SamplingDef sampling = {def->workpiece, def->support, look == LOOK_FINE};
    double pitch = flood->grains.pitch, range = def->reach + REACH_SLACK + 2 * pitch;
    FOR_EACH (const Contact, contact, def->contacts) {
        sample_surface(&sampling, box_grow(contact->box, range), &flood->grains);
        FOR_EACH (const Vec3, point, &contact->rim)
            PUSH(&flood->held, *point);
    }
    flood->rims = point_tree_create(&flood->held);
    FOR_EACH (const Contact, contact, def->contacts) {
        sample_inside(&sampling, box_grow(contact->box, range), &flood->grains);
        sample_contact(&sampling, contact, greater(pitch, COARSE_PITCH), &flood->held);
    }
    flood->contacts = point_tree_create(&flood->held);
}

static void test(const Flood *flood, Grain *grain, Cell cell) {
    if (grain->flags & TESTED)
        return;
    Vec3 point = grain_point(grain, cell, flood->grains.pitch);
    double depth = strokes_depth(flood->def->strokes, point, flood->bite);
    grain->flags |= TESTED | (depth >= 0) * GRAZED | (depth >= flood->bite) * CUT_AWAY;
}

/* Finds the cut edge between a point that stays and one that does not. */
static void measure_edge(Flood *flood, Vec3 kept, Vec3 gone) {
    enum { HALVINGS = 4 };
    for (int i = 0; i < HALVINGS; i++) {
        if (point_tree_within(&flood->rims, gone, flood->result.stub_height))
            return;
        Vec3 middle = vec_lerp(kept, gone, 0.5);
        *(strokes_depth(flood->def->strokes, middle, 0) >= 0 ? &gone : &kept) = middle;
    }
    flood->result.stub_height =
        greater(flood->result.stub_height, point_tree_distance(&flood->rims, gone));
}

/* Adds the uncut grains around a cell to the front. `surface` is its own point, if that is on the
 * surface and no cutter comes to it. */
static void spread(Flood *flood, Cell cell, const Vec3 *surface) {
    Grain *around[NEIGHBOURHOOD];
    grains_around(&flood->grains, cell, around);
    for (int n = 0; n < NEIGHBOURHOOD; n++) {
        Grain *grain = around[n];
        if (!grain)
            continue;
        Cell next = cell_neighbour(cell, n);
        test(flood, grain, next);
        if (!(grain->flags & (CUT_AWAY | REACHED))) {
            grain->flags |= REACHED;
            PUSH(&flood->front, next);
        }
        if (surface && (grain->flags & GRAZED) && (grain->flags & GRAIN_SURFACE))
            measure_edge(flood, *surface, grain_point(grain, next, flood->grains.pitch));
    }
}

static void drain(Flood *flood) {
    const RemnantDef *def = flood->def;
    while (flood->front.count && flood->result.severed) {
        Cell cell = flood->front.items[--flood->front.count];
        const Grain *grain = grains_find(&flood->grains, cell);
        Vec3 point = grain_point(grain, cell, flood->grains.pitch);
        if (point_tree_within(&flood->contacts, point, def->reach + REACH_SLACK))
            spread(flood, cell,
                   (grain->flags & (GRAIN_SURFACE | GRAZED)) == GRAIN_SURFACE ? &point : NULL);
        else if (!workpiece_buries(def->workpiece, point))
            flood->result = (Remnant){.bridge = point};
    }
}

Remnant remnant_of(const RemnantDef *def, Look look) {
    double pitch = pitch_for(def, look);
    Flood flood = {def, look == LOOK_FINE ? 0 : COARSE_PITCH / 2, .grains.pitch = pitch};
    flood.result.severed = true;
    sample(&flood, look);
    FOR_EACH (const Vec3, point, &flood.held)
        spread(&flood, cell_at(*point, pitch), NULL);
    drain(&flood);
    grains_free(&flood.grains);
    point_tree_free(&flood.rims);
    point_tree_free(&flood.contacts);
    RELEASE(&flood.held);
    RELEASE(&flood.front);
    return flood.result;
}
