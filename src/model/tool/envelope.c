#include "model/tool/envelope.h"

#include "base/pose.h"
#include "geometry/polygon.h"

enum { SPOKES = 32 };

/* The stretch of the axis from one level up to the next. */
typedef struct {
    double z;
    double flat;          /* the radius of faces that lie in the level itself */
    double start, end;    /* the radius just above this level, and just below the next */
    double lift;          /* how far corners in between stand out of that line */
    double spoke[SPOKES]; /* the mesh's outermost radius half way up, by azimuth */
} Band;

typedef ARRAY(Band) Bands;

static const Vec3 UP = {0, 0, 1};

static int ascending(const void *a, const void *b) {
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

/* A level at each vertex's height, except in the midst of heights too close to matter. */
static Bands bands_of(const Mesh *mesh) {
    size_t count = 3 * mesh->count;
    double *z = ALLOCATE(double, count);
    for (size_t i = 0; i < count; i++)
        z[i] = mesh->items[i / 3].v[i % 3].z;
    qsort(z, count, sizeof *z, ascending);
    Bands bands = {0};
    PUSH(&bands, (Band){.z = z[0]});
    for (size_t i = 1; i < count; i++) {
        double close = OUTLINE_TOLERANCE + OUTLINE_LOOSENING * fabs(z[i]),
               risen = z[i] - LAST(&bands).z;
        if (risen >= close || (risen > 0 && (i + 1 == count || z[i + 1] - z[i] >= close)))
            PUSH(&bands, (Band){.z = z[i]});
    }
    free(z);
    return bands;
}

static size_t band_at(const Bands *bands, double z) {
    size_t low = 0, high = bands->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(bands->items[middle].z <= z ? &low : &high) = middle;
    }
    return low;
}

static void measure_ends(Band *band, const Polygon *part) {
    for (int i = 0; i < part->count; i++) {
        double radius = hypot(part->v[i].x, part->v[i].y);
        if (part->v[i].z <= band[0].z + ROUNDING)
            band->start = greater(band->start, radius);
        if (part->v[i].z >= band[1].z - ROUNDING)
            band->end = greater(band->end, radius);
    }
}

static void measure_lift(Band *band, const Polygon *part) {
    for (int i = 0; i < part->count; i++) {
        double share = clamp((part->v[i].z - band[0].z) / (band[1].z - band[0].z), 0, 1);
        double line = band->start + share * (band->end - band->start);
        band->lift = greater(band->lift, hypot(part->v[i].x, part->v[i].y) - line);
    }
}

static void measure_spokes(Band *band, const Polygon *part) {
    Polygon section = *part;
    double middle = (band[0].z + band[1].z) / 2;
    polygon_clip_between(&section, UP, middle - PADDING / 10, middle + PADDING / 10);
    for (int s = 0; s < SPOKES && section.count; s++) {
        double azimuth = 2 * M_PI * (s + 0.37) / SPOKES;
        Vec3 out = vec(cos(azimuth), sin(azimuth), 0);
        for (int i = 0; i < section.count; i++) {
            Vec3 a = section.v[i], b = section.v[(i + 1) % section.count];
            double side_a = vec_cross(out, a).z, side_b = vec_cross(out, b).z;
            if (side_a * side_b <= 0 && side_a != side_b)
                band->spoke[s] = greater(band->spoke[s],
                                         vec_dot(out, vec_lerp(a, b, side_a / (side_a - side_b))));
        }
    }
}

static void measure(Bands *bands, const Mesh *mesh, void (*take)(Band *, const Polygon *)) {
    FOR_EACH (const Triangle, t, mesh) {
        Box box = triangle_box(t);
        Band *band = &bands->items[band_at(bands, box.low.z)];
        for (int i = 0; i < 3 && box.high.z == band->z; i++)
            band->flat = greater(band->flat, hypot(t->v[i].x, t->v[i].y));
        for (; band < &LAST(bands) && band->z < box.high.z; band++) {
            Polygon part;
            polygon_from(&part, t);
            polygon_clip_between(&part, UP, band[0].z, band[1].z);
            take(band, &part);
        }
    }
}

static void add_point(Outline *outline, double z, double radius) {
    if (!outline->count || LAST(outline).z != z || fabs(LAST(outline).radius - radius) > ROUNDING)
        PUSH(outline, (ProfilePoint){z, radius});
}

static void note_fill(Envelope *envelope, const Band *band, double cutter_length) {
    double outer = (band->start + band->end) / 2 + band->lift, inner = INFINITY;
    /* The very point of a tool, and the face of a shoulder, say little about its roundness. */
    double height = band[1].z - band[0].z;
    if (outer < 0.1 || height < OUTLINE_TOLERANCE / 2 ||
        fabs(band->end - band->start) + band->lift > 5 * height)
        return;
    int missed = 0;
    for (int s = 0; s < SPOKES; s++) {
        missed += band->spoke[s] == 0;
        inner = band->spoke[s] > 0 ? lesser(inner, band->spoke[s] * cos(M_PI / SPOKES)) : inner;
    }
    /* A few spokes slip through holes in the mesh. Beside a bent tool, half of them miss. */
    inner = missed > SPOKES / 4 ? 0 : inner;
    envelope->fill = lesser(envelope->fill, inner / outer);
    if (band->z < cutter_length)
        envelope->cutter_fill = lesser(envelope->cutter_fill, inner / outer);
}

Envelope envelope_of(const Mesh *mesh, Vec3 axis, double cutter_length) {
    Quat upright = quat_between(axis, UP);
    Mesh turned = {0};
    mesh_append(&turned, mesh);
    FOR_EACH (Triangle, t, &turned)
        for (int i = 0; i < 3; i++)
            t->v[i] = quat_rotate(upright, t->v[i]);
    Bands bands = bands_of(&turned);
    measure(&bands, &turned, measure_ends);
    measure(&bands, &turned, measure_lift);
    measure(&bands, &turned, measure_spokes);
    Envelope envelope = {.fill = bands.count > 1, .cutter_fill = 1};
    FOR_EACH (const Band, band, &bands) {
        double below = envelope.outline.count ? LAST(&envelope.outline).radius : 0;
        if (band->flat > greater(below, band->start + band->lift) + ROUNDING)
            add_point(&envelope.outline, band->z, band->flat);
        if (band == &LAST(&bands))
            break;
        add_point(&envelope.outline, band[0].z, band->start + band->lift);
        add_point(&envelope.outline, band[1].z, band->end + band->lift);
        note_fill(&envelope, band, cutter_length);
    }
    RELEASE(&bands);
    RELEASE(&turned);
    return envelope;
}
