#include "input/assemble/plausible.h"

#include "geometry/bvh.h"

/* A print's longest side, in millimetres. One that is 300 mm long is 12 inches. */
#define LIKE_METRES 0.6
#define LIKE_INCHES 12.0
#define LARGEST_PRINT 2000.0

#define SLACK 2.0 /* more than any gap or overlap that is meant */

void plausible_size(Box print, Monitor *monitor) {
    double size = vec_at(box_size(print), box_longest_axis(print));
    if (size < LIKE_METRES)
        monitor_note(monitor, SR_NOTE_WARNING,
                     "the print is only %.3g mm across. If its files are in metres, give --units m",
                     size);
    else if (size < LIKE_INCHES)
        monitor_note(monitor, SR_NOTE_WARNING,
                     "the print is only %.3g mm across. If its files are in inches, give --units "
                     "inch",
                     size);
    else if (size > LARGEST_PRINT)
        monitor_note(monitor, SR_NOTE_WARNING,
                     "the print is %.0f mm across. Are its files in microns? Check --units", size);
}

static bool is_beside(Box part, Vec3 point) {
    point.z = part.low.z;
    return !box_contains(box_grow(part, SLACK + box_diagonal(part) / 4), point);
}

void plausible_frames(Box part, Box supports, Monitor *monitor) {
    const char *sign = NULL;
    if (!box_overlaps(box_grow(part, SLACK), supports))
        sign = "are nowhere near the part";
    else if (supports.high.z > part.high.z + SLACK)
        sign = "rise above the part";
    else if (is_beside(part, box_centre(supports)))
        sign = "lie mostly beside the part";
    if (!sign)
        return;
    Vec3 a = box_centre(part), b = box_centre(supports);
    monitor_note(monitor, SR_NOTE_WARNING,
                 "the supports, around (%.4g, %.4g, %.4g), %s, around (%.4g, %.4g, %.4g). Export "
                 "both in one frame and the same units, or together for --near-net",
                 b.x, b.y, b.z, sign, a.x, a.y, a.z);
}

void plausible_plate(Box print, Box plate, Monitor *monitor) {
    if (!box_overlaps(box_grow(print, SLACK), plate))
        monitor_note(monitor, SR_NOTE_WARNING,
                     "the print does not stand on --plate. Are they in one frame and the same "
                     "units?");
}

bool supports_hold_part(const Mesh *supports, Box supports_box, const Mesh *part) {
    enum { SAMPLES = 200 };
    const double same = FLUSH_TOLERANCE;
    Box own = mesh_box(part), room = box_grow(supports_box, same);
    if (!box_contains(room, own.low) || !box_contains(room, own.high))
        return false;
    Bvh *bvh = bvh_create(supports);
    int found = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        Vec3 point = triangle_centre(&part->items[i * part->count / SAMPLES]);
        found += bvh_nearest(bvh, point, same, NULL, NULL).triangle >= 0;
    }
    bvh_free(bvh);
    return found > SAMPLES * 3 / 4;
}
