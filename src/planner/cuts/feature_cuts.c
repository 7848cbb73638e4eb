#include "planner/cuts/feature_cuts.h"

/* Severing is a preference, so it gets no more than a look at each sampled orientation and a few
 * more. */
enum { SEVER_EXTRA_TRIES = 64 };

static PoseQuery search_for(const FeatureCuts *task, int tool) {
    PoseQuery query = context_query(task->context, tool, task->own,
                                    (uint64_t)task->own->items[0] << 24 | (uint64_t)task->feature);
    query.known = &task->known[tool];
    return query;
}

bool feature_touch(FeatureCuts *task, Vec3 point, bool pose_only, Approaches *winding) {
    for (int tool = 0; tool < task->context->tool_count; tool++) {
        PoseQuery query = search_for(task, tool);
        query.budget.roadmap = pose_only ? POSE_ONLY : query.budget.roadmap;
        bool had_pose = task->failure.no_path;
        if (touch_point(&query, &task->targets[tool * task->stride], point, &winding[tool],
                        &task->failure))
            return true;
        task->failure.tool = task->failure.no_path && !had_pose ? tool : task->failure.tool;
    }
    return false;
}

static SearchResult cover_with_any_tool(FeatureCuts *task, bool sever) {
    for (int tool = 0; tool < task->context->tool_count; tool++) {
        PoseQuery query = search_for(task, tool);
        if (!(task->usable >> tool & 1) || (sever && !tool_can_sever(query.sampled->tool)))
            continue;
        int enough = (int)query.sampled->orientations.count + SEVER_EXTRA_TRIES;
        if (sever && !task->context->require_sever && query.budget.tries > enough)
            query.budget.tries = enough;
        bool had_pose = task->failure.no_path;
        SearchResult result = cover_target(&query, &task->targets[tool * task->stride], sever,
                                           &task->cuts, &task->failure);
        task->failure.tool = task->failure.no_path && !had_pose ? tool : task->failure.tool;
        FOR_EACH (Cut, cut, &task->cuts)
            *cut = (Cut){task->feature, tool, cut->approaches};
        if (result != SEARCH_EXHAUSTED)
            return result;
    }
    return SEARCH_EXHAUSTED;
}

FeatureResult feature_cut(FeatureCuts *task) {
    const PlanningContext *context = task->context;
    task->failure.at = task->targets->rim.items[0];
    SearchResult result = context->sever ? cover_with_any_tool(task, true) : SEARCH_EXHAUSTED;
    if (result != SEARCH_EXHAUSTED)
        return result == SEARCH_FOUND ? FEATURE_SEVERED : FEATURE_OUT_OF_TIME;
    task->hampered = task->failure.blockers.count > 0;
    task->failure.no_path = false;
    result = cover_with_any_tool(task, false);
    if (result != SEARCH_FOUND)
        return result == SEARCH_EXHAUSTED ? FEATURE_UNCUT : FEATURE_OUT_OF_TIME;
    if (!context->sever || !context->require_sever)
        return FEATURE_TOUCHED;
    task->failure.unsevered = true;
    task->failure.no_path = false;
    return FEATURE_UNCUT;
}
