#include "model/overlap/fft_layout.h"

#include <omp.h>
#include <time.h>

#include "model/overlap/transform.h"

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

FftLayout fft_layout(const FftJob *job, const FftGroup *group, size_t scene_rows) {
    size_t wanted = job->wanted->count;
    FftLayout layout = {.scene_pitch = pitch_for(scene_rows),
                        .slice_pitch = pitch_for(larger(wanted, group->most_rows)),
                        .slices_at_once = 1};
    size_t frequencies = group->size.x / 2 + 1, threads = omp_get_max_threads();
    size_t plane = sizeof(Complex) * group->size.y * pitch_for(group->size.z);
    size_t scene = sizeof(Complex) * frequencies * layout.scene_pitch;
    size_t counts = pitch_for(sizeof(uint16_t) * job->grid->size.x * wanted / sizeof(Complex) + 1);
    size_t slice = layout.slice_bytes =
        sizeof(Complex) * (frequencies * layout.slice_pitch + counts);
    size_t spectrum = frequencies * plane, budget = job->budget;
    if (spectrum + larger(scene, slice) <= budget) {
        if (spectrum + threads * slice <= budget && group->orientations.count >= 4 * threads)
            layout.slices_at_once = (int)threads;
        layout.whole = (int)frequencies;
        layout.columns_at = layout.slices_at = spectrum;
        layout.bytes = spectrum + larger(scene, layout.slices_at_once * slice);
    } else {
        layout.whole = budget > scene + slice ? (int)((budget - scene - slice) / plane) : 0;
        layout.columns_at = layout.whole * plane;
        layout.slices_at = layout.columns_at + scene;
        layout.bytes = layout.slices_at + slice;
    }
    return layout;
}

double thread_seconds(void) {
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

/* What this machine takes for one point of one line along Z. */
static double seconds_per_point(void) {
    enum { POINTS = 300000 };
    const Cell size = {BATCH, BATCH, 256};
    Transform transform = transform_create(size, false);
    Complex *from = transform_batch(&transform), *to = transform_batch(&transform);
    int lines = POINTS / size.z + 1;
    double started = thread_seconds();
    for (int line = 0; line < lines; line++)
        transform_run(transform.z_forward, from, to);
    double seconds = thread_seconds() - started;
    free(from);
    free(to);
    transform_free(&transform);
    return seconds / (lines * size.z);
}

static int heights_in(const Rows *rows) {
    int heights = 0;
    for (size_t r = 0; r < rows->count; r++)
        heights += r == 0 || rows->items[r].z != rows->items[r - 1].z;
    return heights;
}

/* Taking `rows` at `heights` through all three axes, one way, in points along Z. The weights cover
 * the copying between passes, and were fitted to grids of 0.1 to 50 million voxels. */
static double one_way(Cell size, double rows, double heights) {
    double plane = size.y * (1.6 * size.z + 2.9 * heights);
    return (size.x / 2.0 + 1) * plane + 3.4 * size.x * rows;
}

static double points_of(const FftJob *job, const FftGroup *group, const Rows *scene) {
    FftLayout layout = fft_layout(job, group, scene->count);
    if (layout.bytes > job->budget)
        return INFINITY;
    Cell size = group->size;
    double setup = one_way(size, (double)scene->count, heights_in(scene));
    double slice = one_way(size, (double)group->most_rows / 2, (size.z - job->grid->size.z) / 2.0) +
                   one_way(size, (double)job->wanted->count, heights_in(job->wanted)) +
                   one_way(size, 0, job->grid->size.z) * (1 - layout.whole / (size.x / 2.0 + 1));
    /* The spectrum is written out to main memory, which the first time is fresh. */
    return 1.5 * setup + slice * (double)group->orientations.count;
}

double fft_seconds(const FftJob *job) {
    Operand scene = operand_of_grid(job->grid);
    FftGroups groups = fft_groups(job->tools);
    double points = 0;
    FOR_EACH (const FftGroup, group, &groups)
        points += points_of(job, group, &scene.rows);
    double seconds = points * seconds_per_point();
    fft_groups_free(&groups);
    operand_free(&scene);
    return seconds;
}
