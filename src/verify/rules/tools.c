/* What a plan says of its tools. Exports point the machine by it. */
#include <string.h>

#include "geometry/triangle.h"
#include "input/options/escape.h"
#include "verify/rules/verifier.h"

static const Vec3 UP = {0, 0, 1};

/* The share of its profile that a tool must fill to be called spinning, and that at which it has to
 * be. Between the two lie flats, flutes and coarse polygons, which may be taken either way. */
static const double LEAST_FILL = 0.75, LEAST_SPUN_FILL = 0.05, SURE_FILL = 0.97;

/* A tool that is not turned is modelled less closely, and its sizes with it. */
static const double LOOSE_SHARE = 0.03;

static Vec3 toward_centroid(const Mesh *mesh) {
    Vec3 sum = {0};
    FOR_EACH (const Triangle, t, mesh)
        sum = vec_step(sum, triangle_centre(t), triangle_area(t));
    return vec_is_zero(vec_normalize(sum)) ? UP : vec_normalize(sum);
}

/* The axis is +Z of the tool's frame, or points from the tip to the centroid of its surface. */
static bool is_own_axis(const PlanTool *stated, const Mesh *mesh) {
    Vec3 centroid = toward_centroid(mesh);
    bool upright = vec_angle(centroid, UP) < radians(45);
    return (upright && vec_distance(stated->axis, UP) < ANGULAR_SLOP) ||
           ((stated->spins || !upright) && vec_distance(stated->axis, centroid) < ANGULAR_SLOP);
}

/* The share of the profile's radius at which the mesh is first met, coming in along a spoke. */
static double fill_along(const ToolSolid *tool, double height, Vec3 outward) {
    double radius = profile_radius(&tool->profile, height), most = 0;
    Vec3 centre = vec_scale(tool->axis, height), where;
    FOR_EACH (const Triangle, t, &tool->input->mesh) {
        double low, high;
        triangle_range(t, tool->axis, &low, &high);
        if (low <= height && high >= height &&
            segment_pierces(centre, vec_step(centre, outward, 2 * radius), t, &where))
            most = greater(most, vec_distance(where, centre) / radius);
    }
    return most;
}

/* Whether most spokes find the mesh that far out, at the cutter and at most other heights. */
static bool is_round(const ToolSolid *tool, double fill) {
    enum { HEIGHTS = 9, SPOKES = 7 };
    double bottom = tool->profile.items[0].z;
    int failures = 0;
    for (int h = 0; h < HEIGHTS; h++) {
        double top = h ? LAST(&tool->profile).z : tool->profile.items[tool->cutter_count - 1].z;
        double height = bottom + (top - bottom) * (h ? (h - M_1_PI) / HEIGHTS : M_2_PI);
        int filled = 0;
        for (int s = 0; s < SPOKES; s++) {
            Quat turn = quat_from_vector(vec_scale(tool->axis, 2 * M_PI * (s + M_1_PI) / SPOKES));
            filled +=
                fill_along(tool, height, quat_rotate(turn, vec_perpendicular(tool->axis))) >= fill;
        }
        bool gap = profile_radius(&tool->profile, height) < SEVER_PITCH;
        failures += gap || 2 * filled > SPOKES ? 0 : h ? 1 : 2;
    }
    return failures < 2;
}

static bool is_surely_turned(const ToolSolid *tool) {
    return tool->profile.items[tool->cutter_count - 1].z > tool->profile.items[0].z + SEVER_PITCH &&
           tool_solid_fills(tool, &tool->input->mesh, SURE_FILL) && is_round(tool, SURE_FILL);
}

bool tool_is_plain(const ToolSolid *tool) {
    bool plain = tool->cuts_profile && tool->cutter_count < tool->profile.count;
    for (size_t i = 1; plain && i < tool->cutter_count; i++) {
        const Vec3 *p = &tool->profile.items[i];
        Vec3 before = vec_normalize(vec_sub(p[0], p[-1])),
             after = vec_normalize(vec_sub(p[1], p[0]));
        plain = after.x > -OUTLINE_LOOSENING && vec_cross(before, after).y < OUTLINE_LOOSENING;
    }
    return plain;
}

static void check_spin(const Verifier *verifier, int number, const PlanTool *stated,
                       Faults *faults) {
    const ToolSolid *tool = &verifier->tools[number];
    Spindle spindle = verifier->machine.spindle;
    if (stated->spins && !is_round(tool, spindle == SPINDLE_NONE ? LEAST_FILL : LEAST_SPUN_FILL))
        add_fault(faults, "tool %d is said to spin, but is not round about its axis", number);
    else if (!stated->spins && (spindle == SPINDLE_ALWAYS || is_surely_turned(tool)))
        add_fault(faults, "tool %d is said not to spin, but it does", number);
}

static void check_size(double *stated, double least, double most, double measured, int number,
                       const char *name, Faults *faults) {
    if (isnan(*stated))
        *stated = stated_size(measured);
    else if (!(*stated >= least - STATED_ROUNDING && *stated <= most + STATED_ROUNDING))
        add_fault(faults, "tool %d is said to have a %s of %g mm, but has %.3f mm", number, name,
                  *stated, measured);
}

static void check_sizes(const ToolSolid *tool, int number, PlanTool *stated, bool early,
                        Faults *faults) {
    double length = LAST(&tool->profile).z, cutter = tool->input->cutter_length,
           diameter = 2 * tool->cutter_radius;
    double off = 2 * OUTLINE_TOLERANCE + (tool->cuts_profile ? 0 : 2 * LOOSE_SHARE * diameter);
    if (early && !tool->cuts_profile && stated->spins && stated->cutter_diameter > diameter)
        stated->cutter_diameter =
            UNSTATED;     /* plans to six rules may give that of a loose envelope */
    if (!stated->spins) { /* its diameter is that of a ball inside it */
        Vec3 size = box_size(mesh_box(&tool->cutter_surface));
        diameter = lesser(size.x, lesser(size.y, size.z));
        off = 2 * OUTLINE_TOLERANCE;
    }
    check_size(&stated->cutter_length, cutter, cutter, cutter, number, "cutter length", faults);
    check_size(&stated->length, length, length * (stated->spins ? 1 : 1 + LOOSE_SHARE), length,
               number, "length", faults);
    check_size(&stated->cutter_diameter, stated->spins ? diameter - off : 2 * STATED_ROUNDING,
               diameter + off, diameter, number, "diameter", faults);
}

/* What a plan leaves out of the axis and the spin. */
static void complete_spin(const InputTool *input, Spindle spindle, PlanTool *stated) {
    Vec3 centroid = toward_centroid(&input->mesh), given = stated->axis;
    Vec3 axes[] = {vec_angle(centroid, UP) < radians(45) ? UP : centroid, centroid};
    for (size_t i = 0; i <= COUNT_OF(axes); i++) {
        stated->axis = isnan(given.x) ? axes[i % COUNT_OF(axes)] : given;
        if (i == COUNT_OF(axes) || !(stated->spins || stated->spin_unstated))
            return;
        ToolSolid tool;
        tool_solid_init(&tool, input, stated->axis, true);
        bool spins = tool.cutter_count > 0 &&
                     (stated->spins || spindle == SPINDLE_ALWAYS ? is_round(&tool, LEAST_SPUN_FILL)
                                                                 : is_surely_turned(&tool));
        tool_solid_free(&tool);
        stated->spins |= spins;
        if (spins)
            return;
    }
}

void check_tool(Verifier *verifier, int number, PlanTool *stated, Faults *faults) {
    const InputTool *input = &verifier->inputs->tools[number];
    Strings pool = {0};
    if (strcmp(stated->name, input->name) != 0 &&
        strcmp(unescaped(&pool, stated->name), input->name) != 0)
        add_fault(faults, "tool %d does not have the name of the tool that was given", number);
    strings_free(&pool);
    bool has_axis = !isnan(stated->axis.x), own = has_axis && is_own_axis(stated, &input->mesh);
    if (has_axis && !own)
        add_fault(faults, "the axis of tool %d is not that of its mesh", number);
    stated->axis.x = own ? stated->axis.x : UNSTATED;
    if (!own || stated->spin_unstated)
        complete_spin(input, verifier->machine.spindle, stated);
    ToolSolid *tool = &verifier->tools[number];
    tool_solid_init(tool, input, vec_normalize(stated->axis), stated->spins);
    if (tool->cutter_surface.count == 0 || (stated->spins && tool->cutter_count == 0)) {
        add_fault(faults, "none of tool %d lies within its cutter length", number);
        return;
    }
    if (!stated->spin_unstated && tool->cutter_count > 0)
        check_spin(verifier, number, stated, faults);
    check_sizes(tool, number, stated, verifier->plan->rules != ALL_RULES, faults);
}
