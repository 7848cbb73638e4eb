/* Six rays vote, so that one which slips through a crack or a hole decides nothing. */
#include "model/voxel/inside.h"

#include "model/voxel/crossings.h"

/* In voxels: crossings nearer than this are a triangle and its duplicate. */
#define SAME_PLACE (PADDING / 10)

enum { SHELL_MAJORITY = 4, SOUP_MAJORITY = 5 };

/* The crossings of one sample. */
typedef struct {
    const Crossing *first, *end;
} Votes;

typedef struct {
    Box box;
    unsigned odd_rays; /* of the sample being judged: a bit for each ray */
    const Crossing *latest;
} Shell;

/* What is known of the mesh. Each fact is found once a sample needs it; a lone solid needs none. */
typedef struct {
    const Mesh *mesh;
    enum { WINDING_UNKNOWN, WINDING_CONSISTENT, WINDING_MIXED } winding;
    int *shell_of;
    Shell *shells;
} Soup;

static bool repeats(const Crossing *earlier, const Crossing *crossing) {
    return earlier && earlier->ray == crossing->ray &&
           crossing->distance - earlier->distance < SAME_PLACE;
}

/* Zero unless every ray finds the same. */
static int agreed_winding_number(Votes votes) {
    int winding[RAYS] = {0};
    for (const Crossing *c = votes.first; c < votes.end; c++)
        winding[c->ray] += c->sign;
    for (int ray = 1; ray < RAYS; ray++)
        if (winding[ray] != winding[0])
            return 0;
    return winding[0];
}

/* When every edge is run once each way, hashes that change sign with direction add up to zero. */
static bool is_wound_consistently(Soup *soup) {
    if (soup->winding == WINDING_UNKNOWN) {
        uint64_t sum = 0;
        FOR_EACH (const Triangle, t, soup->mesh) {
            uint64_t a = vertex_hash(t->v[0]), b = vertex_hash(t->v[1]), c = vertex_hash(t->v[2]);
            sum += a * b * (a - b) + b * c * (b - c) + c * a * (c - a);
        }
        soup->winding = sum ? WINDING_MIXED : WINDING_CONSISTENT;
    }
    return soup->winding == WINDING_CONSISTENT;
}

/* For a surface that cracks have broken into many shells. */
static bool most_rays_cross_oddly(Votes votes) {
    unsigned odd_rays = 0;
    for (const Crossing *c = votes.first; c < votes.end; c++)
        if (!repeats(c > votes.first ? c - 1 : NULL, c))
            odd_rays ^= 1U << c->ray;
    return __builtin_popcount(odd_rays) >= SOUP_MAJORITY;
}

static void find_shells(Soup *soup) {
    const Mesh *mesh = soup->mesh;
    soup->shell_of = ALLOCATE(int, mesh->count);
    int count = mesh_shells(mesh, soup->shell_of);
    soup->shells = ALLOCATE(Shell, count);
    for (int s = 0; s < count; s++)
        soup->shells[s].box = box_empty();
    for (size_t t = 0; t < mesh->count; t++) {
        Shell *shell = &soup->shells[soup->shell_of[t]];
        shell->box = box_union(shell->box, triangle_box(&mesh->items[t]));
    }
}

static bool strictly_within(Box inner, Box outer) {
    Box grown = box_grow(inner, SAME_PLACE);
    return box_contains(outer, grown.low) && box_contains(outer, grown.high);
}

/* The shells that hold a sample. */
typedef struct {
    int count;
    bool nested;     /* each within another, by their boxes */
    bool near_flaws; /* some other shell is not closed */
} Around;

static Around shells_around(Soup *soup, Votes votes) {
    if (!soup->shells)
        find_shells(soup);
    for (const Crossing *c = votes.first; c < votes.end; c++) {
        Shell *shell = &soup->shells[soup->shell_of[c->triangle]];
        if (!repeats(shell->latest, c))
            shell->odd_rays ^= 1U << c->ray;
        shell->latest = c;
    }
    Around around = {.nested = true};
    Box innermost = box_empty();
    for (const Crossing *c = votes.first; c < votes.end; c++) {
        Shell *shell = &soup->shells[soup->shell_of[c->triangle]];
        if (__builtin_popcount(shell->odd_rays) < SHELL_MAJORITY)
            around.near_flaws |= shell->odd_rays != 0;
        else if (around.count++ == 0 || strictly_within(shell->box, innermost))
            innermost = shell->box;
        else if (!strictly_within(innermost, shell->box))
            around.nested = false;
        *shell = (Shell){.box = shell->box};
    }
    return around;
}

static bool is_inside(Soup *soup, Votes votes) {
    int winding = agreed_winding_number(votes);
    if (winding % 2 || (winding && is_wound_consistently(soup)))
        return true;
    Around around = shells_around(soup, votes);
    if (around.count == 0)
        return around.near_flaws && (winding || most_rays_cross_oddly(votes));
    return winding || around.count % 2 || !around.nested;
}

bool *inside_classify(const Mesh *mesh, const Cells *samples) {
    bool *inside = ALLOCATE(bool, samples->count);
    Crossings crossings = crossings_find(mesh, samples);
    Soup soup = {.mesh = mesh};
    for (size_t first = 0, end = 0; first < crossings.count; first = end) {
        int sample = crossings.items[first].sample;
        while (end < crossings.count && crossings.items[end].sample == sample)
            end++;
        inside[sample] = is_inside(&soup, (Votes){crossings.items + first, crossings.items + end});
    }
    free(soup.shell_of);
    free(soup.shells);
    RELEASE(&crossings);
    return inside;
}
