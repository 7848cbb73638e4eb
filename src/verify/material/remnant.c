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
    REACHED = 8 * TESTED,
    NO_STUB = 16 * TESTED
};

typedef struct {
    const RemnantDef *def;
    double bite; /* how deep the cutter must get to take a grain */
    Grains grains;
    PointTree rims, contacts;
    ARRAY(Cell) lump;
    Points inner_stubs;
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

static void add_contact(const SamplingDef *sampling, const Contact *contact, double pitch,
                        Points *points) {
    FOR_EACH (const Vec3, point, &contact->rim)
        PUSH(points, *point);
    sample_contact(sampling, contact, greater(pitch, COARSE_PITCH), points);
}

/* Returns how many of the contacts' points are not on a seam. Those come first. */
static size_t sample(Flood *flood, Look look) {
    const RemnantDef *def = flood->def;
    SamplingDef sampling = {def->workpiece, def->support, look == LOOK_FINE};
    double pitch = flood->grains.pitch, range = def->reach + REACH_SLACK + 2 * pitch;
    Points rims = {0};
    size_t fixed = 0;
    FOR_EACH (const Contact, contact, def->contacts) {
        sample_surface(&sampling, box_grow(contact->box, range), &flood->grains);
        FOR_EACH (const Vec3, point, &contact->rim)
            PUSH(&rims, *point);
    }
    FOR_EACH (const Contact, contact, def->contacts) {
        sample_inside(&sampling, box_grow(contact->box, range), &flood->grains);
        add_contact(&sampling, contact, pitch, &flood->result.contacts);
        fixed = contact->on == ON_SUPPORT ? fixed : flood->result.contacts.count;
    }
    flood->rims = point_tree_create(&rims);
    flood->contacts = point_tree_create(&flood->result.contacts);
    RELEASE(&rims);
    return fixed;
}

static void test(const Flood *flood, Grain *grain, Cell cell) {
    if (grain->flags & TESTED)
        return;
    Vec3 point = grain_point(grain, cell, flood->grains.pitch);
    bool grazed = strokes_cover(flood->def->strokes, point, 0);
    bool gone =
        grazed && (flood->bite == 0 || strokes_cover(flood->def->strokes, point, flood->bite));
    grain->flags |= TESTED | grazed * GRAZED | gone * CUT_AWAY;
}

/* Finds the cut edge between a point that stays and one that does not. */
static void measure_edge(Flood *flood, Vec3 kept, Vec3 gone) {
    enum { HALVINGS = 4 };
    for (int i = 0; i < HALVINGS; i++) {
        if (point_tree_within(&flood->rims, gone, flood->result.stub_height))
            return;
        Vec3 middle = vec_lerp(kept, gone, 0.5);
        *(strokes_cover(flood->def->strokes, middle, 0) ? &gone : &kept) = middle;
    }
    flood->result.stub_height =
        greater(flood->result.stub_height, point_tree_distance(&flood->rims, gone));
}

/* Adds the uncut grains around a cell to the lump. `surface` is its own point, if that is on the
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
            PUSH(&flood->lump, next);
        }
        if (surface && (grain->flags & GRAZED) && (grain->flags & GRAIN_SURFACE))
            measure_edge(flood, *surface, grain_point(grain, next, flood->grains.pitch));
    }
}

/* Lists all within the reach that is joined to `seed`, and returns whether that is all there is. */
static bool find_lump(Flood *flood, Vec3 seed) {
    const RemnantDef *def = flood->def;
    bool is_stub = true;
    flood->lump.count = 0;
    spread(flood, cell_at(seed, flood->grains.pitch), NULL);
    for (size_t i = 0; i < flood->lump.count; i++) {
        Cell cell = flood->lump.items[i];
        const Grain *grain = grains_find(&flood->grains, cell);
        Vec3 point = grain_point(grain, cell, flood->grains.pitch);
        bool measures =
            flood->result.severed && (grain->flags & (GRAIN_SURFACE | GRAZED)) == GRAIN_SURFACE;
        if (point_tree_within(&flood->contacts, point, def->reach + REACH_SLACK)) {
            spread(flood, cell, measures ? &point : NULL);
        } else if (is_stub && !workpiece_buries(def->workpiece, point)) {
            is_stub = flood->result.severed = false;
            flood->result.bridge = point;
        }
    }
    return is_stub;
}

/* A stub on a seam goes with the piece that it is on. */
static void settle_lump(Flood *flood, bool is_stub, bool on_seam) {
    FOR_EACH (const Cell, cell, &flood->lump) {
        Grain *grain = grains_find(&flood->grains, *cell);
        grain->flags |= is_stub ? 0 : NO_STUB;
        if (is_stub && !on_seam && !(grain->flags & GRAZED))
            PUSH(grain->flags & GRAIN_SURFACE ? &flood->result.stubs : &flood->inner_stubs,
                 grain_point(grain, *cell, flood->grains.pitch));
    }
}

static bool borders(Flood *flood, Vec3 point, uint8_t flag) {
    Grain *around[NEIGHBOURHOOD];
    grains_around(&flood->grains, cell_at(point, flood->grains.pitch), around);
    for (int n = 0; n < NEIGHBOURHOOD; n++)
        if (around[n] && (around[n]->flags & flag))
            return true;
    return false;
}

static void find_weld(Flood *flood) {
    const RemnantDef *def = flood->def;
    size_t hint = 0;
    FOR_EACH (const Vec3, point, &flood->result.contacts)
        if (!flood->result.welded && borders(flood, *point, NO_STUB) &&
            !strokes_reach(def->strokes, *point, def->reach + PADDING, &hint) &&
            !strokes_cover(def->strokes, *point, 0)) {
            flood->result.welded = true;
            flood->result.weld = *point;
        }
}

Remnant remnant_of(const RemnantDef *def, Look look) {
    Flood flood = {def, look == LOOK_FINE ? 0 : COARSE_PITCH / 2,
                   .grains.pitch = pitch_for(def, look), .result.severed = true};
    size_t fixed = sample(&flood, look);
    for (size_t i = 0; i < flood.result.contacts.count; i++)
        settle_lump(&flood, find_lump(&flood, flood.result.contacts.items[i]), i >= fixed);
    if (!flood.result.severed)
        find_weld(&flood);
    flood.result.stub_surface = flood.result.stubs.count;
    FOR_EACH (const Vec3, point, &flood.inner_stubs)
        PUSH(&flood.result.stubs, *point);
    grains_free(&flood.grains);
    point_tree_free(&flood.rims);
    point_tree_free(&flood.contacts);
    RELEASE(&flood.inner_stubs);
    RELEASE(&flood.lump);
    return flood.result;
}

void remnant_free(Remnant *remnant) {
    RELEASE(&remnant->contacts);
    RELEASE(&remnant->stubs);
}

static Points unbroken_contacts(const Flood *flood, FeatureOn on) {
    const RemnantDef *def = flood->def;
    SamplingDef sampling = {def->workpiece, def->support, false};
    Points all = {0}, unbroken = {0};
    size_t hint = 0;
    FOR_EACH (const Contact, contact, def->contacts)
        if (contact->on == on)
            add_contact(&sampling, contact, flood->grains.pitch, &all);
    FOR_EACH (const Vec3, point, &all)
        if (!strokes_reach(def->strokes, *point, def->reach, &hint))
            PUSH(&unbroken, *point);
    RELEASE(&all);
    return unbroken;
}

bool remnant_holds_part(const RemnantDef *def) {
    Box box = workpiece_support_box(def->workpiece, def->support);
    Vec3 size = box_size(box);
    Flood flood = {def, .grains.pitch =
                            greater(COARSE_PITCH, cbrt(size.x * size.y * size.z / MOST_CELLS))};
    Points feet = unbroken_contacts(&flood, ON_PLATE), tips = unbroken_contacts(&flood, ON_PART);
    SamplingDef sampling = {def->workpiece, def->support, false};
    if (feet.count && tips.count) {
        sample_surface(&sampling, box, &flood.grains);
        sample_inside(&sampling, box, &flood.grains);
    }
    FOR_EACH (const Vec3, point, &feet)
        spread(&flood, cell_at(*point, flood.grains.pitch), NULL);
    while (flood.lump.count)
        spread(&flood, flood.lump.items[--flood.lump.count], NULL);
    bool holds = false;
    FOR_EACH (const Vec3, point, &tips)
        holds = holds || borders(&flood, *point, REACHED);
    grains_free(&flood.grains);
    RELEASE(&flood.lump);
    RELEASE(&feet);
    RELEASE(&tips);
    return holds;
}
