/* The paper's projected contact field, for the tool's tip against the whole near-net shape. */
#include "planner/pipeline/planner.h"
#include "planner/rounds/fibers.h"

static bool write_field(const char *path, NearNet *shape, const Tooling *tooling,
                        const Options *options, Monitor *monitor, SrError *error) {
    const SampledTool *sampled = &tooling->items[0];
    OverlapDef def = {&sampled->tool->input->mesh, vec(0, 0, 0), &sampled->orientations,
                      options->engine, options->memory_mb};
    Overlap *overlap = overlap_create(shape, &def, error);
    if (!overlap)
        return false;
    monitor_note(monitor, SR_NOTE_INFO, "voxel %g mm, %zu orientations, epsilon %g mm3",
                 tooling->voxel, sampled->orientations.count, tooling->epsilon);
    bool written = overlap_write_field(overlap, tooling->epsilon, path, monitor, error);
    overlap_free(overlap);
    return written;
}

bool planner_write_field(const char *path, const Inputs *inputs, const Options *options,
                         Monitor *monitor, SrError *error) {
    double since = clock_now();
    Tooling tooling;
    NearNet *shape = tooling_create(&tooling, inputs, options, error)
                         ? fixed_near_net(inputs, tooling.voxel, error)
                         : NULL;
    bool written = shape != NULL;
    if (shape) {
        near_net_add_fixed(shape, &inputs->supports);
        monitor_lap(monitor, "voxels", since);
        written = write_field(path, shape, &tooling, options, monitor, error);
        near_net_free(shape);
    }
    tooling_free(&tooling);
    return written;
}
