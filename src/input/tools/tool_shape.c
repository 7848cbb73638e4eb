#include "input/tools/tool_shape.h"

/* Together they make the mesh at most 0.7% of the radius too large. */
enum { SIDES = 48, STEPS_PER_QUARTER = 8 };

typedef ARRAY(ProfilePoint) Profile;

static void add_point(Profile *profile, double z, double radius) {
    ProfilePoint point = {z, radius / cos(M_PI / SIDES)};
    if (profile->count == 0 || LAST(profile).z != z || LAST(profile).radius != point.radius)
        PUSH(profile, point);
}

/* The corners where tangents to the rounded end meet, from the tip to `angle` away from it. */
static void add_rounded_end(Profile *profile, const ToolShape *shape, double angle) {
    double corner = shape->corner_radius;
    int steps = (int)ceil(angle / M_PI_2 * STEPS_PER_QUARTER);
    double step = angle / steps, reach = corner / cos(step / 2);
    for (int i = 0; i < steps; i++) {
        double at = (i + 0.5) * step;
        bool on_wall = i == steps - 1 && !shape->lollipop; /* exactly, so that it is a cylinder */
        add_point(profile, i == 0 ? 0 : corner - reach * cos(at),
                  on_wall ? shape->radius : shape->radius - corner + reach * sin(at));
    }
}

/* From the tip to where a lollipop's ball meets its neck, as seen from the ball's centre. */
static double wrap_angle(const ToolShape *shape) {
    return M_PI - asin(shape->segments.items[0].bottom_radius / shape->radius);
}

double tool_shape_cutter_length(const ToolShape *shape) {
    return shape->lollipop ? 2 * shape->radius * sin(wrap_angle(shape) / 2) : shape->flute_length;
}

void tool_shape_mesh(const ToolShape *shape, Mesh *mesh) {
    Profile profile = {0};
    double z = shape->flute_length;
    if (shape->lollipop) {
        add_rounded_end(&profile, shape, wrap_angle(shape));
        z = shape->radius * (1 - cos(wrap_angle(shape)));
    } else {
        add_rounded_end(&profile, shape, M_PI_2);
        add_point(&profile, z, shape->radius);
    }
    FOR_EACH (const ToolSegment, segment, &shape->segments) {
        add_point(&profile, z, segment->bottom_radius);
        z += segment->length;
        add_point(&profile, z, segment->top_radius);
    }
    mesh_add_lathe(mesh, profile.items, profile.count, SIDES);
    RELEASE(&profile);
}
