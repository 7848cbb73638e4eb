#include "model/stock/swept_volume.h"

/* A cell goes only if all of it is in the blade. */
static const double CELL_RADIUS = 0.87 * SEVER_PITCH;

/* Between a stroke's own poses the blade is trusted only well inside its surface. */
static const double VIEW_STEP = 0.25, VIEW_MARGIN = SEVER_PITCH + OUTLINE_TOLERANCE;

static void add_view(SweptVolume *volume, Pose pose, double margin) {
    PUSH(&volume->views, (View){pose, margin});
    volume->box = box_union(volume->box, box_around(pose.tip, volume->blade->length));
}

static SweptVolume swept_volume_of(const Stroke *stroke) {
    SweptVolume volume = {.blade = &stroke->tool->blade, .box = box_empty()};
    if (stroke->any_one) {
        for (size_t i = 0; i < stroke->count; i++)
            add_view(&volume, stroke->poses[i], CELL_RADIUS);
        volume.convex = volume.in_every = true;
        return volume;
    }
    volume.convex =
        stroke->count <= 2 &&
        quat_angle(stroke->poses[0].turn, stroke->poses[stroke->count - 1].turn) < PADDING;
    for (size_t i = stroke->count; i--;) {
        Pose from = stroke->poses[i], to = stroke->poses[i ? i - 1 : 0];
        double length =
            vec_distance(from.tip, to.tip) + volume.blade->length * quat_angle(from.turn, to.turn);
        int steps = 1 + (int)lesser(length / VIEW_STEP, 4000);
        for (int step = 0; step < steps; step++)
            add_view(&volume, pose_between(from, to, (double)step / steps),
                     step ? VIEW_MARGIN : CELL_RADIUS);
    }
    return volume;
}

static bool view_holds(const Blade *blade, const View *view, const Vec3 *points, int count) {
    for (int i = 0; i < count; i++)
        if (blade_depth(blade, pose_unapply(view->pose, points[i]), NULL) < view->margin)
            return false;
    return true;
}

static bool every_view_holds(const SweptVolume *volume, const Vec3 *points, int count) {
    FOR_EACH (const View, view, &volume->views)
        if (!view_holds(volume->blade, view, points, count))
            return false;
    return true;
}

bool swept_volumes_hold(const SweptVolumes *volumes, const Vec3 *points, int count) {
    FOR_EACH (const SweptVolume, volume, volumes)
        if (box_contains(volume->box, points[0]) &&
            (volume->in_every ? every_view_holds(volume, points, count)
                              : view_holds(volume->blade, volume->views.items, points, count)))
            return true;
    return false;
}

bool swept_volumes_contain(const SweptVolumes *volumes, Vec3 point) {
    FOR_EACH (const SweptVolume, volume, volumes) {
        if (!box_contains(volume->box, point))
            continue;
        if (volume->in_every && every_view_holds(volume, &point, 1))
            return true;
        for (size_t i = 0; i < volume->views.count && !volume->in_every; i++) {
            const View *view = &volume->views.items[i];
            double depth = blade_depth(volume->blade, pose_unapply(view->pose, point), NULL);
            if (depth >= view->margin)
                return true;
            /* The blade moves less than a step from one view to the next. */
            i += (size_t)(greater(-depth, 0) / VIEW_STEP);
        }
    }
    return false;
}

SweptVolumes swept_volumes_of(const Strokes *strokes) {
    SweptVolumes volumes = {0};
    FOR_EACH (const Stroke, stroke, strokes)
        if (stroke->tool->blade.whole)
            PUSH(&volumes, swept_volume_of(stroke));
    return volumes;
}

void swept_volumes_free(SweptVolumes *volumes) {
    FOR_EACH (SweptVolume, volume, volumes)
        RELEASE(&volume->views);
    RELEASE(volumes);
}

bool swept_volumes_are_convex_in(const SweptVolumes *volumes, Box region) {
    int count = 0;
    FOR_EACH (const SweptVolume, volume, volumes)
        if (box_overlaps(volume->box, region))
            count += volume->convex ? 1 : 2;
    return count <= 1;
}
