#include "planner/cuts/parting_line.h"

#include "geometry/cell_map.h"
#include "geometry/polygon.h"
#include "geometry/triangle.h"

static const double SPACING = 0.2, FINEST_EDGE = 0.4;

typedef struct {
    const Scene *scene;
    const PartingLineDef *def;
    PointTree rim;
    Box region;
    Points crossings;
    Vec3 last_corner;
    double last_offset;
} Contour;

/* `above` is each corner's distance from the rim, less the parting line's height. */
static void trace(Contour *contour, Triangle t, const double above[3]) {
    int first = 0;
    double lengths[3];
    for (int i = 0; i < 3; i++) {
        lengths[i] = vec_distance(t.v[i], t.v[(i + 1) % 3]);
        first = lengths[i] > lengths[first] ? i : first;
    }
    double low = lesser(above[0], lesser(above[1], above[2])),
           high = greater(above[0], greater(above[1], above[2]));
    /* No point of a triangle is farther from a corner than 0.6 of its longest edge. */
    if (low > 0.6 * lengths[first] || high < -0.6 * lengths[first])
        return;
    if (lengths[first] <= FINEST_EDGE) {
        for (int i = 0; i < 3; i++)
            if ((above[i] < 0) != (above[(i + 1) % 3] < 0))
                PUSH(&contour->crossings, vec_lerp(t.v[i], t.v[(i + 1) % 3],
                                                   above[i] / (above[i] - above[(i + 1) % 3])));
        return;
    }
    int second = (first + 1) % 3, apex = (first + 2) % 3;
    Vec3 middle = vec_lerp(t.v[first], t.v[second], 0.5);
    double between = point_tree_distance(&contour->rim, middle) - contour->def->height;
    trace(contour, (Triangle){{t.v[first], middle, t.v[apex]}},
          (double[]){above[first], between, above[apex]});
    trace(contour, (Triangle){{middle, t.v[second], t.v[apex]}},
          (double[]){between, above[second], above[apex]});
}

/* Small triangles come in crowds, so the distance found for one rules out its neighbours too. */
static bool may_cross(Contour *contour, Vec3 corner, double size) {
    if (vec_distance(corner, contour->last_corner) + size < contour->last_offset)
        return false;
    contour->last_corner = corner;
    contour->last_offset = fabs(point_tree_distance(&contour->rim, corner) - contour->def->height);
    return contour->last_offset <= size;
}

static bool trace_triangle(void *context, int triangle, int label) {
    (void)label;
    Contour *contour = context;

    const Triangle *t = &contour->scene->mesh->items[triangle];
    double size = box_diagonal(triangle_box(t));
    if (size < FINEST_EDGE && !may_cross(contour, t->v[0], size))
        return false;
    Polygon near;
    polygon_from(&near, t);
    for (int k = 0; k < 3 && size > FINEST_EDGE; k++)
        polygon_clip_between(&near, vec_unit_axis(k), vec_at(contour->region.low, k),
                             vec_at(contour->region.high, k));
    double above[MAX_CORNERS];
    for (int i = 0; i < near.count; i++)
        above[i] = point_tree_distance(&contour->rim, near.v[i]) - contour->def->height;
    for (int i = 2; i < near.count; i++)
        trace(contour, (Triangle){{near.v[0], near.v[i - 1], near.v[i]}},
              (double[]){above[0], above[i - 1], above[i]});
    return false;
}

/* Whether a point can and must be cut. Room around one point vouches for its neighbours. */
typedef struct {
    Vec3 centre;
    double radius;
    bool buried;
} Room;

static bool is_open(const Contour *contour, Vec3 point, Room *room) {
    const PartingLineDef *def = contour->def;
    if (vec_distance(point, room->centre) + def->least_room > room->radius)
        *room =
            (Room){point,
                   bvh_nearest(contour->scene->world.fixed_bvh, point, def->height + 1, NULL, NULL)
                       .distance,
                   world_buries(&contour->scene->world, point)};
    return !room->buried && room->radius >= def->least_room &&
           point_tree_distance(def->rims, point) > def->height - SPACING;
}

Points parting_line_of(const Scene *scene, int support, const Points *rim,
                       const PartingLineDef *def) {
    Points sparse = points_thinned(rim, SPACING / 2);
    Contour contour = {.scene = scene,

                       .def = def,
                       .rim = point_tree_create(&sparse),
                       .region = box_empty()};
    FOR_EACH (const Vec3, point, rim)
        contour.region = box_union(contour.region, box_around(*point, def->height + SPACING / 4));
    bvh_search_box(scene->world.support_bvh, contour.region, world_only(&scene->world, support),
                   trace_triangle, &contour);
    Points parting = points_thinned(&contour.crossings, SPACING);
    Room room = {.radius = -1};
    size_t kept = 0;
    FOR_EACH (const Vec3, point, &parting)
        if (is_open(&contour, *point, &room))
            parting.items[kept++] = *point;
    parting.count = kept;
    point_tree_free(&contour.rim);
    RELEASE(&contour.crossings);
    RELEASE(&sparse);
    return parting;
}
