#include "model/scene/gaps.h"

/* Slicers leave a layer or two. Anything wider is not meant as a contact. */
static const double WIDEST_GAP = 1;

static bool holds_the_part(const Support *support) {
    FOR_EACH (const Feature, feature, &support->features)
        if (feature->on == ON_PART)
            return true;
    return false;
}

static double gap_to_part(const Scene *scene, const Support *support) {
    double gap = WIDEST_GAP;
    FOR_EACH (const int, t, &support->triangles)
        for (int i = 0; i < 3; i++)
            gap = bvh_nearest_among(scene->world.fixed_bvh, scene->mesh->items[*t].v[i], gap,
                                    skip_all_but(OBSTACLE_PART, OBSTACLE_PART))
                      .distance;
    return gap;
}

void gaps_report(const Scene *scene, Monitor *monitor) {
    size_t short_of_it = 0, adrift = 0, total = scene->supports.count;
    double widest = 0;
    FOR_EACH (const Support, support, &scene->supports) {
        if (holds_the_part(support))
            continue;
        double gap = gap_to_part(scene, support);
        short_of_it += gap < WIDEST_GAP;
        adrift += gap >= WIDEST_GAP;
        widest = gap < WIDEST_GAP ? greater(widest, gap) : widest;
    }
    if (short_of_it)
        monitor_note(
            monitor, SR_NOTE_WARNING,
            "%zu of %zu supports do not touch the part, but stop up to %.2f mm short of it, so no "
            "cut is planned there; if they hold it, pass --contact-tolerance %.2f",
            short_of_it, total, widest, ceil(widest * 20 + 0.5) / 20);
    if (adrift)
        monitor_note(monitor, SR_NOTE_WARNING,
                     "%zu of %zu supports do not come within %g mm of the part; check that both "
                     "files share one frame and --units, or raise --contact-tolerance",
                     adrift, total, WIDEST_GAP);
}
