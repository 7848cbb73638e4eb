/* Filling by parity along each row would turn every defect into a streak. Here a flood finds the
 * pockets that the surface shuts off, and rays only decide which whole pockets are material. */
#include "model/voxel/voxelize.h"

#include "model/voxel/inside.h"
#include "model/voxel/pockets.h"
#include "model/voxel/surface.h"

/* Stops one voxel outside `clip`, which is enough to tell that the mesh goes on. */
static Cell cell_near(Vec3 point, CellBox clip) {
    return (Cell){(int)floor(clamp(point.x, clip.low.x - 1, clip.high.x + 1) + 0.5),
                  (int)floor(clamp(point.y, clip.low.y - 1, clip.high.y + 1) + 0.5),
                  (int)floor(clamp(point.z, clip.low.z - 1, clip.high.z + 1) + 0.5)};
}

static CellBox common_part(CellBox a, CellBox b) {
    return (CellBox){
        {int_max(a.low.x, b.low.x), int_max(a.low.y, b.low.y), int_max(a.low.z, b.low.z)},
        {int_min(a.high.x, b.high.x), int_min(a.high.y, b.high.y), int_min(a.high.z, b.high.z)}};
}

/* A lid may cross free space, so it only stops the flood: its own voxels are put to the rays. */
static Pockets pockets_under(const Mesh *lids, const BitRows *surface, CellBox extent,
                             SimdLevel simd) {
    if (lids->count == 0)
        return pockets_find(surface, extent);
    BitRows sealed = bit_rows_copy(surface);
    surface_mark(&sealed, lids, simd);
    Pockets pockets = pockets_find(&sealed, extent);
    pockets_add_difference(&pockets, &sealed, surface);
    bit_rows_free(&sealed);
    return pockets;
}

Bricks voxelize(const Mesh *mesh, const Mesh *lids, CellBox clip, SimdLevel simd) {
    clip.low.x = brick_floor(clip.low.x);
    Box box = box_grow(mesh_box(mesh), SURFACE_MARGIN);
    CellBox extent = {cell_near(box.low, clip), cell_near(box.high, clip)};
    CellBox window = common_part(extent, clip);
    if (window.low.x > window.high.x || window.low.y > window.high.y ||
        window.low.z > window.high.z)
        return (Bricks){0};
    BitRows rows = bit_rows_create(window);
    surface_mark(&rows, mesh, simd);
    Pockets pockets = pockets_under(lids, &rows, extent, simd);
    bool *solid = inside_classify(mesh, &pockets.samples);
    FOR_EACH (const Gap, gap, &pockets.gaps)
        if (solid[gap->pocket])
            row_fill(bit_rows_at(&rows, gap->y, gap->z), gap->first, gap->last);
    Bricks bricks = bit_rows_to_bricks(&rows);
    free(solid);
    pockets_free(&pockets);
    bit_rows_free(&rows);
    return bricks;
}
