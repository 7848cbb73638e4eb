#include "model/overlap/fft_groups.h"

#include "model/overlap/transform.h"

/* What a group costs to start: its spectrum, in slices, and its plans, in voxels of transform. */
#define SPECTRUM_SLICES 0.7
#define PLANNING_VOXELS 2e6

/* Only the grid's own voxels are wanted, so along Y and Z the tool may wrap around into the
 * padding. Along X the running sums need the whole of it. */
static Cell size_for(const Grid *grid, ToolExtent tool) {
    return transform_size((Cell){grid->size.x + tool.width, grid->size.y + tool.reach_y,
                                 grid->size.z + tool.reach_z});
}

static Cell larger(Cell a, Cell b) {
    return (Cell){int_max(a.x, b.x), int_max(a.y, b.y), int_max(a.z, b.z)};
}

static double cost_of(Cell size, size_t slices) {
    return PLANNING_VOXELS + (double)cell_volume(size) * (SPECTRUM_SLICES + (double)slices);
}

static double saved_by_merging(const FftGroup *a, const FftGroup *b) {
    return cost_of(a->size, a->orientations.count) + cost_of(b->size, b->orientations.count) -
           cost_of(larger(a->size, b->size), a->orientations.count + b->orientations.count);
}

static void add_to(FftGroup *group, int orientation, size_t rows) {
    PUSH(&group->orientations, orientation);
    group->most_rows = rows > group->most_rows ? rows : group->most_rows;
}

static bool merge_best_pair(FftGroups *groups) {
    FftGroup *items = groups->items;
    size_t kept = 0, gone = 0;
    double most = 0;
    for (size_t b = 1; b < groups->count; b++)
        for (size_t a = 0; a < b; a++) {
            double saved = saved_by_merging(&items[a], &items[b]);
            if (saved > most) {
                most = saved;
                kept = a;
                gone = b;
            }
        }
    if (gone == 0)
        return false;
    items[kept].size = larger(items[kept].size, items[gone].size);
    FOR_EACH (const int, orientation, &items[gone].orientations)
        add_to(&items[kept], *orientation, items[gone].most_rows);
    RELEASE(&items[gone].orientations);
    items[gone] = items[--groups->count];
    return true;
}

static FftGroup *group_of_size(FftGroups *groups, Cell size) {
    FOR_EACH (FftGroup, group, groups)
        if (group->size.x == size.x && group->size.y == size.y && group->size.z == size.z)
            return group;
    PUSH(groups, (FftGroup){.size = size});
    return &LAST(groups);
}

FftGroups fft_groups(TurnedTools *tools) {
    const ToolExtent *extents = turned_tools_extents(tools);
    FftGroups groups = {0};
    for (size_t o = 0; o < tools->orientations->count; o++)
        add_to(group_of_size(&groups, size_for(tools->grid, extents[o])), (int)o, extents[o].rows);
    while (merge_best_pair(&groups))
        ;
    return groups;
}

void fft_groups_free(FftGroups *groups) {
    FOR_EACH (FftGroup, group, groups)
        RELEASE(&group->orientations);
    RELEASE(groups);
}
