/* A support is slender, and holds something up. So, from the top down: the highest shell is the
 * part's, and a lower one is a support if it is slender and its top is under the part or joins a
 * support. Size would mislead, since a raft often outweighs its part. */
#include "geometry/triangle.h"
#include "input/near_net/buried.h"
#include "input/near_net/near_net.h"
#include "input/near_net/shells.h"

#define BULKY 2.5     /* a shell this thick is taken for the part's */
#define DOUBTFUL 1.25 /* a support this thick is worth a warning */
#define CAP_DEPTH 0.6 /* a shell's top: about as far as supports sink into what they hold */
#define FOOTING 2.0   /* how far a foot may be sunk in, or short of, what it stands on */
#define TOUCHING 0.1

enum { SAMPLES = 32 };

typedef struct {
    const Shell *shell;
    double priority;
    bool is_support, holds_up;
} Body;

typedef struct {
    const Mesh *mesh;
    Bvh *bvh;
    ARRAY(Body) bodies; /* from the top down */
    int *body_of;       /* for each triangle, and the hierarchy's labels */
    Box box;            /* what a search is looking in */
} Sorting;

static int from_the_top(const void *a, const void *b) {
    const Body *left = a, *right = b;
    if (left->priority != right->priority)
        return left->priority > right->priority ? -1 : 1;
    return left->shell < right->shell ? -1 : 1;
}

/* A wide shell goes a little ahead of its height, for the teeth that poke through a thin part. */
static void order_bodies(Sorting *sorting, const Shells *shells) {
    RESERVE(&sorting->bodies, shells->count);
    double widest = 0;
    FOR_EACH (const Shell, shell, shells)
        widest = greater(widest, shell->area);
    FOR_EACH (const Shell, shell, shells)
        PUSH(&sorting->bodies,
             (Body){.shell = shell,
                    .priority = shell->box.high.z + CAP_DEPTH * sqrt(shell->area / widest)});
    qsort(sorting->bodies.items, sorting->bodies.count, sizeof(Body), from_the_top);
    for (size_t b = 0; b < sorting->bodies.count; b++)
        FOR_EACH (const int, t, &sorting->bodies.items[b].shell->triangles)
            sorting->body_of[*t] = (int)b;
    bvh_relabel(sorting->bvh, sorting->body_of);
}

static bool is_support_in_box(void *context, int triangle, int body) {
    const Sorting *sorting = context;
    return sorting->bodies.items[body].is_support &&
           box_overlaps(sorting->box, triangle_box(&sorting->mesh->items[triangle]));
}

static bool is_part_on_line(void *context, int triangle, int body) {
    const Sorting *sorting = context;
    if (sorting->bodies.items[body].is_support)
        return false;
    PointPair pair = segment_triangle_nearest(sorting->box.low, sorting->box.high,
                                              &sorting->mesh->items[triangle]);
    return vec_distance(pair.on_first, pair.on_second) <= TOUCHING;
}

static bool search(Sorting *sorting, Skip skip, Box box, TriangleVisitor visit) {
    sorting->box = box;
    return bvh_search_box(sorting->bvh, box_grow(box, TOUCHING), skip, visit, sorting);
}

/* The top or the bottom of a shell. */
typedef struct {
    Points corners;
    Box box;
} End;

static End end_between(const Mesh *mesh, const Shell *shell, double low, double high) {
    End end = {.box = box_empty()};
    RESERVE(&end.corners, shell->triangles.count);
    FOR_EACH (const int, t, &shell->triangles)
        for (const Vec3 *v = mesh->items[*t].v; v < mesh->items[*t].v + 3; v++)
            if (v->z >= low && v->z <= high) {
                PUSH(&end.corners, *v);
                end.box = box_with(end.box, *v);
            }
    return end;
}

/* Whether a plumb line through one of the corners, or through their middle, meets the part between
 * two heights. */
static bool plumbs_part(Sorting *sorting, Skip skip, const End *end, double low, double high) {
    const Points *corners = &end->corners;
    for (size_t i = 0; i <= SAMPLES; i++) {
        Vec3 at = i ? corners->items[(i - 1) * corners->count / SAMPLES] : box_centre(end->box);
        if (search(sorting, skip, (Box){{at.x, at.y, low}, {at.x, at.y, high}}, is_part_on_line))
            return true;
    }
    return false;
}

/* One that stands on the floor may brace a support from the side, without reaching its top. */
static bool is_post(const Sorting *sorting, Box box) {
    Vec3 size = box_size(box);
    return box.low.z <= bvh_box(sorting->bvh).low.z + CAP_DEPTH &&
           size.z > 2 * greater(size.x, size.y);
}

static void judge(Sorting *sorting, int index) {
    Body *body = &sorting->bodies.items[index];
    Skip unjudged = skip_range(index, MAX_LABEL);
    Box box = body->shell->box;
    double level = box.high.z - lesser(CAP_DEPTH, box_size(box).z / 10);
    End cap = end_between(sorting->mesh, body->shell, level, INFINITY);
    cap.box.low.z = level;
    Box joint = box_grow(is_post(sorting, box) ? box : cap.box, TOUCHING);
    bool bulky = shell_thickness(body->shell) >= BULKY;
    body->holds_up = (!bulky && search(sorting, unjudged, joint, is_support_in_box)) ||
                     plumbs_part(sorting, unjudged, &cap, level, bvh_box(sorting->bvh).high.z);
    body->is_support = body->holds_up && !bulky;
    RELEASE(&cap.corners);
}

/* A rib or a pin stands on nothing: not on the floor, a support or the part. */
static bool hangs_free(Sorting *sorting, int index) {
    const Shell *shell = sorting->bodies.items[index].shell;
    Skip itself = skip_range(index, index);
    double bottom = shell->box.low.z;
    if (bottom <= bvh_box(sorting->bvh).low.z + FOOTING ||
        search(sorting, itself, box_grow(shell->box, TOUCHING), is_support_in_box))
        return false;
    End foot = end_between(sorting->mesh, shell, -INFINITY, bottom + CAP_DEPTH);
    /* No higher than its middle, where a short one would meet what it hangs from. */
    double top = lesser(bottom + FOOTING, box_centre(shell->box).z);
    bool stands = plumbs_part(sorting, itself, &foot, bottom - FOOTING, top);
    RELEASE(&foot.corners);
    return !stands;
}

static void reclaim_hangers(Sorting *sorting) {
    for (size_t b = 0; b < sorting->bodies.count; b++) {
        Body *body = &sorting->bodies.items[b];
        if (body->is_support && hangs_free(sorting, (int)b))
            body->is_support = body->holds_up = false;
    }
}

static bool is_within(const Shell *inner, const Shell *outer) {
    Box room = box_grow(outer->box, CAP_DEPTH);
    return inner->volume < outer->volume && box_contains(room, inner->box.low) &&
           box_contains(room, inner->box.high);
}

/* A shell that lies wholly in the part's material is the wall of a cavity, unless it stands within
 * another such shell. */
static void reclaim_cavities(Sorting *sorting) {
    Body *bodies = sorting->bodies.items;
    int *labels = ALLOCATE(int, sorting->mesh->count);
    for (size_t t = 0; t < sorting->mesh->count; t++)
        labels[t] = bodies[sorting->body_of[t]].holds_up;
    bvh_relabel(sorting->bvh, labels);
    free(labels);
    Ints buried = {0};
    for (size_t b = 0; b < sorting->bodies.count; b++)
        if (bodies[b].holds_up &&
            is_buried(sorting->bvh, &bodies[b].shell->triangles, skip_range(1, 1)))
            PUSH(&buried, (int)b);
    FOR_EACH (const int, inner, &buried) {
        bool in_cavity = false;
        FOR_EACH (const int, outer, &buried)
            in_cavity = in_cavity || is_within(bodies[*inner].shell, bodies[*outer].shell);
        bodies[*inner].is_support &= in_cavity;
        bodies[*inner].holds_up = in_cavity;
    }
    RELEASE(&buried);
}

static size_t count_supports(const Sorting *sorting) {
    size_t count = 0;
    FOR_EACH (const Body, body, &sorting->bodies)
        count += body->is_support;
    return count;
}

/* With nothing slender in the file, the supports can only be blocks beneath the part. */
static void fall_back_on_blocks(Sorting *sorting) {
    FOR_EACH (Body, body, &sorting->bodies)
        body->is_support = body->holds_up;
}

static bool is_doubtful(const Body *body) {
    Vec3 size = box_size(body->shell->box);
    bool is_raft = 4 * size.z < lesser(size.x, size.y);
    return body->is_support ? shell_thickness(body->shell) > DOUBTFUL && !is_raft
                            : body->holds_up && body->shell->volume > 0;
}

static void tell_choice(const Sorting *sorting, const char *name, const Mesh *part,
                        Monitor *monitor) {
    size_t supports = count_supports(sorting), own = sorting->bodies.count - supports;
    Vec3 size = box_size(mesh_box(part));
    monitor_note(monitor, SR_NOTE_INFO,
                 "%s: took %zu shell%s (%zu triangles, %.4g x %.4g x %.4g mm) as the part, and %zu "
                 "as supports; if that is wrong, give the part with --part",
                 name, own, own == 1 ? "" : "s", part->count, size.x, size.y, size.z, supports);
    FOR_EACH (const Body, body, &sorting->bodies) {
        if (!is_doubtful(body))
            continue;
        Vec3 at = box_centre(body->shell->box);
        monitor_note(monitor, SR_NOTE_WARNING,
                     "%s: the thick shell at (%.4g, %.4g, %.4g) could be part or support, and was "
                     "taken as %s; --part settles it",
                     name, at.x, at.y, at.z, body->is_support ? "a support" : "the part's");
        break;
    }
}

bool near_net_by_shells(const Mesh *whole, const char *name, Mesh *part, Mesh *supports,
                        Monitor *monitor, SrError *error) {
    Shells shells = shells_find(whole);
    Sorting sorting = {
        .mesh = whole, .bvh = bvh_create(whole), .body_of = ALLOCATE(int, whole->count)};
    order_bodies(&sorting, &shells);
    for (size_t b = 1; b < sorting.bodies.count; b++)
        judge(&sorting, (int)b);
    reclaim_hangers(&sorting);
    reclaim_cavities(&sorting);
    if (count_supports(&sorting) == 0)
        fall_back_on_blocks(&sorting);
    for (size_t t = 0; t < whole->count; t++) {
        Mesh *side = sorting.bodies.items[sorting.body_of[t]].is_support ? supports : part;
        PUSH(side, whole->items[t]);
    }
    if (supports->count > 0)
        tell_choice(&sorting, name, part, monitor);
    else
        error_set(
            error,
            "%s: %s; if the supports are fused with the part, give the part alone with --part",
            name, shells.count == 1 ? "it is one shell" : "none of its shells is a support");
    bvh_free(sorting.bvh);
    free(sorting.body_of);
    RELEASE(&sorting.bodies);
    shells_free(&shells);
    return supports->count > 0;
}
