#include "verify/material/sampling.h"

#include "geometry/polygon.h"
#include "geometry/rays.h"
#include "geometry/triangle.h"

/* Where in its cell a vertical line runs: odd enough to miss the edges of a modelled mesh. */
static const Vec3 LINE_OFFSET = {0.5137035999, 0.4728171817, 0.5};

/* In rows along the longest edge, so that no two neighbours are farther apart than `spacing`. */
static void sample_triangle(Vec3 a, Vec3 b, Vec3 c, double spacing, Points *points) {
    double base = vec_distance(a, b);
    if (base < vec_distance(b, c) || base < vec_distance(c, a)) {
        sample_triangle(b, c, a, spacing, points);
        return;
    }
    int rows = 1 + (int)(vec_distance(segment_nearest(a, b, c), c) / spacing);
    for (int row = 0; row < rows; row++) {
        Vec3 from = vec_lerp(a, c, (double)row / rows), to = vec_lerp(b, c, (double)row / rows);
        for (int i = 0, steps = 1 + (int)(vec_distance(from, to) / spacing); i <= steps; i++)
            PUSH(points, vec_lerp(from, to, (double)i / steps));
    }
    PUSH(points, c);
}

static void sample_within(const Triangle *t, Box region, double spacing, Points *points) {
    Polygon part;
    polygon_from(&part, t);
    Box box = triangle_box(t);
    for (int k = 0; k < 3; k++)
        if (vec_at(box.low, k) < vec_at(region.low, k) ||
            vec_at(box.high, k) > vec_at(region.high, k))
            polygon_clip_between(&part, vec_unit_axis(k), vec_at(region.low, k),
                                 vec_at(region.high, k));
    for (int i = 2; i < part.count; i++)
        sample_triangle(part.v[0], part.v[i - 1], part.v[i], spacing, points);
}

typedef struct {
    double height;
    int way; /* 1 where the line goes in by the winding, -1 where it comes out */
} Crossing;

typedef struct {
    const SamplingDef *def;
    Box region;
    Grains *grains;
    double spacing;
    Points points;
    Vec3 line;
    ARRAY(Crossing) crossings;
} Sampler;

static Skip all_but_own(const SamplingDef *def) {
    return only_support(def->workpiece, def->support);
}

/* A piece is open at its seams; only with the others of its body does it enclose anything. */
static bool is_of_body(void *context, int triangle, int label) {
    const SamplingDef *def = ((const Sampler *)context)->def;
    const Workpiece *workpiece = def->workpiece;
    (void)label;
    return workpiece->owner[triangle] != NONE &&
           workpiece->body_of[workpiece->owner[triangle]] == workpiece->body_of[def->support];
}

static bool add_surface(void *context, int triangle, int label) {
    Sampler *sampler = context;
    (void)label;
    sampler->points.count = 0;
    sample_within(&sampler->def->workpiece->mesh->items[triangle], sampler->region,
                  0.7 * sampler->grains->pitch, &sampler->points);
    FOR_EACH (const Vec3, point, &sampler->points)
        grains_add(sampler->grains, *point, GRAIN_SURFACE);
    return false;
}

void sample_surface(const SamplingDef *def, Box region, Grains *grains) {
    Sampler sampler = {def, region, .grains = grains};
    bvh_search_box(def->workpiece->support_bvh, region, all_but_own(def), add_surface, &sampler);
    RELEASE(&sampler.points);
}

static bool add_crossing(void *context, int triangle, int label) {
    Sampler *sampler = context;
    const Workpiece *workpiece = sampler->def->workpiece;
    const Triangle *t = &workpiece->mesh->items[triangle];
    double weights[3];
    for (int i = 0; i < 3; i++)
        weights[i] = vec_cross(vec_sub(t->v[(i + 1) % 3], sampler->line),
                               vec_sub(t->v[(i + 2) % 3], sampler->line))
                         .z;
    if (!(weights[0] * weights[1] > 0 && weights[0] * weights[2] > 0) ||
        !is_of_body(context, triangle, label))
        return false;
    double sum = weights[0] + weights[1] + weights[2],
           height =
               (weights[0] * t->v[0].z + weights[1] * t->v[1].z + weights[2] * t->v[2].z) / sum;
    PUSH(&sampler->crossings, (Crossing){height, sum < 0 ? 1 : -1});
    return false;
}

static int by_height(const void *a, const void *b) {
    double left = ((const Crossing *)a)->height, right = ((const Crossing *)b)->height;
    return (left > right) - (left < right);
}

/* Leaves in `crossings` the bottom and top of each stretch of a vertical line that is in the body:
 * by the winding where that adds up, so that shells may overlap, and otherwise by parity. */
static void find_stretches(Sampler *sampler, double x, double y) {
    const Workpiece *workpiece = sampler->def->workpiece;
    Box line = {{x, y, workpiece->bounds.low.z}, {x, y, workpiece->bounds.high.z}};
    sampler->line = line.low;
    sampler->crossings.count = 0;
    Skip others =
        workpiece->divided[sampler->def->support] ? SKIP_NOTHING : all_but_own(sampler->def);
    bvh_search_box(workpiece->support_bvh, line, others, add_crossing, sampler);
    size_t count = sampler->crossings.count, kept = 0;
    Crossing *all = sampler->crossings.items;
    int total = 0, winding = 0;
    for (size_t i = 0; i < count; i++)
        total += all[i].way;
    if (count > 1)
        qsort(all, count, sizeof(Crossing), by_height);
    for (size_t i = 0; i < count && count % 2 == 0; i++) {
        int before = winding;
        winding = total == 0 ? winding + all[i].way : !winding;
        if (before == 0 || winding == 0)
            all[kept++] = all[i];
    }
    sampler->crossings.count = 0;
    for (size_t i = 0; i + 1 < kept; i += 2)
        if (!sampler->def->careful ||
            shells_enclose(workpiece->support_bvh,
                           vec(x, y, (all[i].height + all[i + 1].height) / 2), SKIP_NOTHING)) {
            all[sampler->crossings.count++] = all[i];
            all[sampler->crossings.count++] = all[i + 1];
        }
}

/* The inside of a divided body goes with the piece whose surface is nearest. */
static int owner_at(Sampler *sampler, Vec3 point) {
    const Workpiece *workpiece = sampler->def->workpiece;
    if (!workpiece->divided[sampler->def->support])
        return sampler->def->support;
    return workpiece
        ->owner[bvh_nearest(workpiece->support_bvh, point, INFINITY, is_of_body, sampler).triangle];
}

/* Lists the points of a grid that are in the region and in the body. */
static void list_inside(Sampler *sampler, Box region, double pitch) {
    for (double i = floor(region.low.x / pitch); i * pitch < region.high.x; i++)
        for (double j = floor(region.low.y / pitch); j * pitch < region.high.y; j++) {
            double x = (i + LINE_OFFSET.x) * pitch, y = (j + LINE_OFFSET.y) * pitch;
            find_stretches(sampler, x, y);
            for (size_t c = 0; c < sampler->crossings.count; c += 2) {
                double low = greater(sampler->crossings.items[c].height, region.low.z),
                       high = lesser(sampler->crossings.items[c + 1].height, region.high.z);
                for (double k = ceil(low / pitch - LINE_OFFSET.z);
                     (k + LINE_OFFSET.z) * pitch <= high; k++)
                    PUSH(&sampler->points, vec(x, y, (k + LINE_OFFSET.z) * pitch));
            }
        }
}

static bool widen(void *context, int triangle, int label) {
    Sampler *sampler = context;
    (void)label;
    sampler->region =
        box_union(sampler->region, triangle_box(&sampler->def->workpiece->mesh->items[triangle]));
    return false;
}

void sample_inside(const SamplingDef *def, Box region, Grains *grains) {
    Sampler sampler = {def, .region = box_empty()};
    Box column = region;
    column.low.z = def->workpiece->bounds.low.z;
    column.high.z = def->workpiece->bounds.high.z;
    bvh_search_box(def->workpiece->support_bvh, column, all_but_own(def), widen, &sampler);
    list_inside(&sampler, box_intersection(region, sampler.region), grains->pitch);
    FOR_EACH (const Vec3, point, &sampler.points)
        if (!grains_find(grains, cell_at(*point, grains->pitch)) &&
            owner_at(&sampler, *point) == def->support)
            grains_add(grains, *point, GRAIN_INSIDE);
    RELEASE(&sampler.points);
    RELEASE(&sampler.crossings);
}

static bool add_fixed_surface(void *context, int triangle, int label) {
    (void)label;
    Sampler *sampler = context;
    sample_within(&sampler->def->workpiece->fixed.items[triangle], sampler->region,
                  sampler->spacing, &sampler->points);
    return false;
}

/* A point of the part's or the plate's surface that is in the support, or against it. */
static bool is_held(Sampler *sampler, Vec3 point) {
    const Workpiece *workpiece = sampler->def->workpiece;
    double tolerance = workpiece->contact_tolerance;
    find_stretches(sampler, point.x + LINE_OFFSET.x * PADDING, point.y + LINE_OFFSET.y * PADDING);
    for (size_t c = 0; c < sampler->crossings.count; c += 2)
        if (point.z >= sampler->crossings.items[c].height - tolerance &&
            point.z <= sampler->crossings.items[c + 1].height + tolerance)
            return owner_at(sampler, point) == sampler->def->support;
    return bvh_nearest_among(workpiece->support_bvh, point, tolerance, all_but_own(sampler->def))
               .triangle >= 0;
}

/* A point inside a piece that stays longer, next to the inside of this one. */
static bool is_on_seam(Sampler *sampler, Vec3 point) {
    const int *last_round = sampler->def->workpiece->last_round.items;
    bool borders = false;
    if (last_round[owner_at(sampler, point)] <= last_round[sampler->def->support])
        return false;
    for (int side = 0; side < 6 && !borders; side++)
        borders = owner_at(sampler, vec_step(point, vec_unit_axis(side / 2),
                                             side % 2 ? sampler->spacing : -sampler->spacing)) ==
                  sampler->def->support;
    return borders;
}

void sample_contact(const SamplingDef *def, const Contact *contact, double spacing,
                    Points *points) {
    bool seam = contact->on == ON_SUPPORT;
    double margin = seam ? spacing : def->workpiece->contact_tolerance;
    Sampler sampler = {def, box_grow(contact->box, margin), .spacing = spacing};
    if (seam)
        list_inside(&sampler, sampler.region, spacing);
    else
        bvh_search_box(def->workpiece->fixed_bvh, sampler.region, SKIP_NOTHING, add_fixed_surface,
                       &sampler);
    Points sparse = points_thinned(&sampler.points, spacing / 2);
    FOR_EACH (const Vec3, point, &sparse)
        if (seam ? is_on_seam(&sampler, *point) : is_held(&sampler, *point))
            PUSH(points, *point);
    RELEASE(&sparse);
    RELEASE(&sampler.points);
    RELEASE(&sampler.crossings);
}
