/* The print and what holds it, with each triangle given to the support that the plan says. */
#ifndef MATERIAL_WORKPIECE_H
#define MATERIAL_WORKPIECE_H

#include "geometry/bvh.h"
#include "input/assemble/inputs.h"
#include "model/plan/plan.h"

/* The last round of a support that stays. */
enum { NEVER = MAX_LABEL - 1 };

/* It points into itself, so it may not be moved. */
typedef struct {
    Mesh fixed;       /* the part, plate, fixtures and raft */
    Ints kind;        /* an Obstacle for each of those triangles */
    Bvh *fixed_bvh;   /* labelled by kind */
    const Mesh *mesh; /* the supports' */
    Bvh *support_bvh; /* labelled by rank; the raft by NONE */
    const int *owner; /* for each triangle, its support, or NONE */
    Ints last_round;  /* for each support */
    int *rank;        /* of each support: the milled first, and then by last round */
    size_t milled_count;
    Ints ranked_rounds; /* the last round at each rank */
    Ints *triangles;    /* for each support */
    int *body_of;       /* for each support, the first that is of one body with it in the input */
    bool *divided;      /* for each support, whether there is such another */
    Box bounds;
    double contact_tolerance;
} Workpiece;

/* Borrows its arguments. The plan's form must have been checked. */
void workpiece_init(Workpiece *workpiece, const Plan *plan, const Inputs *inputs, const int *owner,
                    double contact_tolerance);
void workpiece_free(Workpiece *workpiece);

/* For searches among the supports: leaves those that stand in a round, or only one. */
Skip standing_in(const Workpiece *workpiece, int round);

/* The same without the milled ones, which are obstacles to the tool only by what is left of them.
 */
Skip standing_whole_in(const Workpiece *workpiece, int round);

static inline Skip only_support(const Workpiece *workpiece, int support) {
    return skip_all_but(workpiece->rank[support], workpiece->rank[support]);
}

Box workpiece_support_box(const Workpiece *workpiece, int support);

bool workpiece_meets_part(const Workpiece *workpiece, const Triangle *t, double gap);

/* Whether the part itself comes within `gap` of the plate, a fixture or the raft. */
bool workpiece_part_touches(const Workpiece *workpiece, Obstacle kind, double gap);

/* Inside the part, the plate or a fixture. */
bool workpiece_buries(const Workpiece *workpiece, Vec3 point);

#endif
