#include "geometry/height_map.h"

#include <string.h>

#include "geometry/polygon.h"
#include "geometry/triangle.h"

/* A face that is steeper than this is clipped to each square, as its plane says little. */
static const double STEEPEST_PLANE = 2;

static int side_at(int side, int level) {
    return ((side - 1) >> level) + 1;
}

HeightMap height_map_create(int width, int depth) {
    assert(width > 0 && depth > 0);
    HeightMap map = {width, depth, .level_count = 0};
    for (size_t count = 0; count != 1; map.level_count++) {
        assert(map.level_count < MOST_MAP_LEVELS);
        count = (size_t)side_at(width, map.level_count) * side_at(depth, map.level_count);
        map.levels[map.level_count] = ALLOCATE(float, count);
    }
    for (size_t i = 0; i < (size_t)width * depth; i++)
        map.levels[0][i] = -INFINITY;
    return map;
}

void height_map_free(HeightMap *map) {
    while (map->level_count)
        free(map->levels[--map->level_count]);
}

static float higher(float a, float b) {
    return a > b ? a : b;
}

static int square_at(double coordinate, int side) {
    return (int)clamp(floor(coordinate), -1, side);
}

static void add_strip(HeightMap *map, const Polygon *strip, Vec3 normal, int y) {
    Box box = polygon_box(strip);
    bool steep = fabs(normal.x) + fabs(normal.y) >= STEEPEST_PLANE * fabs(normal.z);
    Vec3 slope = steep ? vec(0, 0, 0) : vec_scale(normal, -1 / normal.z);
    double base = strip->v[0].z + slope.y * (y + (slope.y > 0) - strip->v[0].y) +
                  slope.x * ((slope.x > 0) - strip->v[0].x);
    for (int x = square_at(box.low.x, map->width), last = square_at(box.high.x, map->width);
         x <= last; x++) {
        if (!height_map_has(map, x, y) || *height_map_at(map, x, y) >= box.high.z)
            continue;
        double top = lesser(box.high.z, base + slope.x * x);
        if (steep) {
            Polygon square = *strip;
            polygon_clip_between(&square, vec(1, 0, 0), x - PADDING, x + 1 + PADDING);
            top = square.count ? polygon_box(&square).high.z : -INFINITY;
        }
        *height_map_at(map, x, y) = higher(*height_map_at(map, x, y), (float)top);
    }
}

void height_map_add_triangle(HeightMap *map, const Triangle *t) {
    Box box = triangle_box(t);
    if (box.high.x < 0 || box.low.x > map->width)
        return;
    for (int y = square_at(box.low.y, map->depth), last = square_at(box.high.y, map->depth);
         y <= last; y++) {
        Polygon strip;
        polygon_from(&strip, t);
        polygon_clip_between(&strip, vec(0, 1, 0), y - PADDING, y + 1 + PADDING);
        if (strip.count)
            add_strip(map, &strip, triangle_normal(t), y);
    }
}

static void widen_once(float *heights, int width, int depth, float *before, float *row) {
    for (int y = 0; y < depth; y++) {
        float *own = heights + (size_t)y * width, *next = y + 1 < depth ? own + width : own;
        for (int x = 0; x < width; x++)
            row[x] = higher(higher(own[x], next[x]), y ? before[x] : own[x]);
        memcpy(before, own, width * sizeof *own);
        for (int x = 0; x < width; x++)
            own[x] = higher(row[x], higher(row[x - (x > 0)], row[x + (x + 1 < width)]));
    }
}

void height_map_widen(HeightMap *map, int squares) {
    float *rows = ALLOCATE(float, 2 * (size_t)map->width);
    for (int i = 0; i < squares; i++)
        widen_once(map->levels[0], map->width, map->depth, rows, rows + map->width);
    free(rows);
}

void height_map_update(HeightMap *map) {
    for (int level = 1; level < map->level_count; level++) {
        int width = side_at(map->width, level - 1), depth = side_at(map->depth, level - 1);
        float *coarse = map->levels[level];
        for (int y = 0; y < depth; y += 2) {
            const float *row = map->levels[level - 1] + (size_t)y * width,
                        *next = y + 1 < depth ? row + width : row;
            for (int x = 0; x < width; x += 2) {
                int beside = x + (x + 1 < width);
                *coarse++ = higher(higher(row[x], row[beside]), higher(next[x], next[beside]));
            }
        }
    }
}

typedef struct {
    const HeightMap *map;
    const Underside *tool;
    MapRange range;
    double height;
} Drop;

static int gap_between(int low, int high, int other_low, int other_high) {
    return low > other_high ? low - other_high : other_low > high ? other_low - high : 0;
}

/* No square of this block holds the tip any higher. */
static double bound_of(const Drop *drop, int level, int x, int y) {
    int width = side_at(drop->map->width, level);
    if (x >= width || y >= side_at(drop->map->depth, level))
        return -INFINITY;
    double dx = gap_between(x << level, (x + 1) << level, drop->range.x0, drop->range.x1),
           dy = gap_between(y << level, (y + 1) << level, drop->range.y0, drop->range.y1);
    size_t step = (size_t)(PROFILE_STEPS * sqrt(dx * dx + dy * dy));
    return step < drop->tool->count
               ? drop->map->levels[level][(size_t)y * width + x] - drop->tool->items[step]
               : -INFINITY;
}

static void descend(Drop *drop, int level, int x, int y, double bound) {
    if (level == 0) {
        drop->height = bound;
        return;
    }
    double bounds[4];
    for (int i = 0; i < 4; i++)
        bounds[i] = bound_of(drop, level - 1, 2 * x + i % 2, 2 * y + i / 2);
    for (;;) {
        int best = 0;
        for (int i = 1; i < 4; i++)
            best = bounds[i] > bounds[best] ? i : best;
        if (!(bounds[best] > drop->height))
            return;
        descend(drop, level - 1, 2 * x + best % 2, 2 * y + best / 2, bounds[best]);
        bounds[best] = -INFINITY;
    }
}

double height_map_drop(const HeightMap *map, const Underside *tool, MapRange range, double least) {
    Drop drop = {map, tool, range, least};
    double bound = bound_of(&drop, map->level_count - 1, 0, 0);
    if (bound > least)
        descend(&drop, map->level_count - 1, 0, 0, bound);
    return drop.height;
}
