#include "verify/verify.h"

#include "model/machine/machines.h"
#include "verify/rules/verifier.h"

static void list_steps(Verifier *verifier) {
    for (size_t r = 0; r < verifier->plan->rounds.count; r++) {
        const PlanRound *round = &verifier->plan->rounds.items[r];
        for (size_t m = 0; m < round->moves.count; m++)
            PUSH(&verifier->steps, (Step){&round->moves.items[m], (int)r, (int)m});
    }
}

/* A plan need not describe its tools. Those that it leaves out are not known to spin. */
static void check_tools(Verifier *verifier, Plan *plan, Faults *faults) {
    const Inputs *inputs = verifier->inputs;
    while (plan->tools.count < (size_t)inputs->tool_count) {
        char *name = string_copy(inputs->tools[plan->tools.count].name);
        PUSH(&plan->tools, (PlanTool){name, false, {.x = UNSTATED}, UNSTATED, UNSTATED, UNSTATED});
    }
    if (plan->tools.count > (size_t)inputs->tool_count)
        add_fault(faults, "the plan describes more tools than its settings give");
    for (int t = 0; t < inputs->tool_count; t++)
        check_tool(verifier, t, &plan->tools.items[t], faults);
}

/* What bears on one support, and what its checks find. */
typedef struct {
    Ints features, cuts;
    double stub_height;
    Faults faults;
} SupportCheck;

static void check_support(const Verifier *verifier, int support, SupportCheck *check) {
    Contacts contacts =
        contacts_of(&verifier->workpiece, support, rim_spacing(verifier->options->reach));
    if (verifier->plan->supports.items[support].round != NONE)
        check->stub_height =
            check_removal(verifier, support, &check->cuts, &contacts, &check->faults);
    check_features(verifier, support, &check->features, &contacts, &check->faults);
    contacts_free(&contacts);
    RELEASE(&check->features);
    RELEASE(&check->cuts);
}

static void gather(Faults *faults, Faults *more) {
    FOR_EACH (const Fault, fault, more)
        PUSH(faults, *fault);
    RELEASE(more);
}

/* Each check has a list of its own, so the faults come in one order on any number of threads. */
static void check_rules(const Verifier *verifier, Plan *plan, Faults *faults) {
    size_t supports = plan->supports.count, steps = verifier->steps.count;
    SupportCheck *checks = ALLOCATE(SupportCheck, supports);
    Faults *found = ALLOCATE(Faults, steps);
    for (size_t f = 0; f < plan->features.count; f++)
        PUSH(&checks[plan->features.items[f].support].features, (int)f);
    for (size_t i = 0; i < steps; i++)
        if (verifier->steps.items[i].move->kind == MOVE_CUT)
            PUSH(&checks[step_support(verifier, &verifier->steps.items[i])].cuts, (int)i);
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < supports + steps; i++)
        if (i < supports)
            check_support(verifier, (int)i, &checks[i]);
        else
            check_step(verifier, i - supports, &found[i - supports]);
    for (size_t i = 0; i < steps; i++)
        gather(faults, &found[i]);
    for (size_t s = 0; s < supports; s++) {
        PlanSupport *support = &plan->supports.items[s];
        gather(faults, &checks[s].faults);
        if (isnan(support->stub_height) || !support->severed)
            support->stub_height = stated_size(checks[s].stub_height);
        support->origin =
            support->origin == NONE ? verifier->workpiece.body_of[s] : support->origin;
    }
    free(found);
    free(checks);
}

Faults verify_plan(Plan *plan, const Inputs *inputs, const Options *options, Monitor *monitor) {
    double since = clock_now();
    monitor_progress(monitor, "verifying", 0, 1);
    Verifier verifier = {plan, inputs, options, .machine = machine_for(options)};
    Faults faults = {0};
    verifier.owner = ALLOCATE(int, plan_support_mesh(plan, &inputs->supports)->count);
    list_steps(&verifier);
    check_form(&verifier, &faults);
    check_tools(&verifier, plan, &faults);
    if (faults.count == 0) {
        workpiece_init(&verifier.workpiece, plan, inputs, verifier.owner,
                       options->contact_tolerance);
        plan->bounds = isnan(plan->bounds.low.x) ? verifier.workpiece.bounds : plan->bounds;
        check_surfaces(&verifier, &faults);
        check_statements(&verifier, &faults);
        check_rules(&verifier, plan, &faults);
        workpiece_free(&verifier.workpiece);
    }
    for (int t = 0; t < inputs->tool_count; t++)
        tool_solid_free(&verifier.tools[t]);
    RELEASE(&verifier.steps);
    free(verifier.owner);
    monitor_progress(monitor, "verifying", 1, 1);
    monitor_lap(monitor, "verify", since);
    return faults;
}
