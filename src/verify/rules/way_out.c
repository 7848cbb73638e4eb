/* Rule 9: what comes loose gets out of the scene without touching what stays. */
#include "verify/material/loose.h"
#include "verify/rules/verifier.h"

typedef enum { WAY_CLEAR, WAY_MISSING, WAY_BLOCKED, WAY_SHORT } WayResult;

static ShapeTree carried_by(const Mesh *surface, Pose frame) {
    Convexes shapes = {0};
    frame.turn = quat_normalize(frame.turn);
    FOR_EACH (const Triangle, t, surface)
        PUSH(&shapes, convex_triangle(
                          &(Triangle){{pose_unapply(frame, t->v[0]), pose_unapply(frame, t->v[1]),
                                       pose_unapply(frame, t->v[2])}}));
    return shape_tree_of(&shapes);
}

static WayResult follow(const Verifier *verifier, int support, const ShapeTree *piece,
                        Vec3 *where) {
    const Workpiece *workpiece = &verifier->workpiece;
    const PlanSupport *stated = &verifier->plan->supports.items[support];
    const Path *way = &stated->way_out;
    Skip plate = {{{OBSTACLE_PLATE, OBSTACLE_PLATE}, {OBSTACLE_RAFT, OBSTACLE_RAFT}}};
    Obstacles all[] = {
        {workpiece->fixed_bvh, stated->round >= verifier->plate_bare_after ? plate : SKIP_NOTHING,
         NULL, NULL},
        {workpiece->support_bvh, standing_in(workpiece, stated->round + 1), NULL, NULL}};
    for (size_t i = 1; i < way->count; i++) {
        Motion motion = motion_of(way->items[i - 1], way->items[i]);
        for (size_t k = 0; k < COUNT_OF(all); k++) {
            int hit = shape_tree_hit(piece, &motion, &all[k], 0);
            if (hit >= 0) {
                *where = triangle_centre(&bvh_mesh(all[k].bvh)->items[hit]);
                return WAY_BLOCKED;
            }
        }
    }
    Pose end = {LAST(way).tip, quat_normalize(LAST(way).turn)};
    return box_overlaps(shape_tree_box(piece, end), workpiece->bounds) ? WAY_SHORT : WAY_CLEAR;
}

static WayResult judge(const Verifier *verifier, int support, const Mesh *surface, Vec3 *where) {
    const Path *way = &verifier->plan->supports.items[support].way_out;
    if (way->count == 0)
        return WAY_MISSING;
    ShapeTree piece = carried_by(surface, way->items[0]);
    WayResult result = follow(verifier, support, &piece, where);
    RELEASE(&piece);
    return result;
}

static WayResult look_at(const Verifier *verifier, const RemnantDef *def, const Points *contacts,
                         Look look, Vec3 *where) {
    Mesh surface = loose_surface(def, contacts, look);
    Box box = mesh_box(&surface);
    WayResult result = surface.count ? judge(verifier, def->support, &surface, where) : WAY_CLEAR;
    RELEASE(&surface);
    bool is_chip = vec_at(box_size(box), box_longest_axis(box)) <= CHIP_LENGTH;
    return result == WAY_MISSING && is_chip ? WAY_CLEAR : result;
}

static void report(WayResult result, int support, Vec3 where, Faults *faults) {
    if (result == WAY_MISSING)
        add_fault(faults, "support %d comes loose, but has no way out", support);
    if (result == WAY_BLOCKED)
        add_fault(faults, "on its way out, support %d runs into a face at (%.2f, %.2f, %.2f)",
                  support, XYZ(where));
    if (result == WAY_SHORT)
        add_fault(faults, "the way out of support %d ends inside the scene", support);
}

void check_way_out(const Verifier *verifier, const RemnantDef *def, const Points *contacts,
                   Faults *faults) {
    Vec3 where = {0};
    WayResult result = look_at(verifier, def, contacts, LOOK_COARSE, &where);
    if (result != WAY_CLEAR)
        result = look_at(verifier, def, contacts, LOOK_FINE, &where);
    report(result, def->support, where, faults);
}

void check_way_of(const Verifier *verifier, int support, const Mesh *surface, Faults *faults) {
    Vec3 where = {0};
    WayResult result = judge(verifier, support, surface, &where);
    report(result, support, where, faults);
}
