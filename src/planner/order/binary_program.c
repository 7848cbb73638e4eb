#include "planner/order/binary_program.h"

#include <glpk.h>

struct BinaryProgram {
    glp_prob *problem;
    bool owns_environment; /* GLPK keeps one for each thread, which our caller may be using too */
    int count;
    double *values, *ones; /* from index 1, as GLPK wants them */
    int *columns;
};

typedef struct {
    BinaryProgram *program;
    const BinarySearch *search;
    const bool *start; /* until it has been handed to GLPK */
    double bound, work;
    int steps;
} Progress;

BinaryProgram *binary_program_create(const double *costs, int count) {
    BinaryProgram *program = ALLOCATE(BinaryProgram, 1);
    program->owns_environment = glp_init_env() == 0;
    program->problem = glp_create_prob();
    program->count = count;
    program->values = ALLOCATE(double, count + 1);
    program->ones = ALLOCATE(double, count + 1);
    program->columns = ALLOCATE(int, count + 1);
    glp_add_cols(program->problem, count);
    for (int i = 1; i <= count; i++) {
        glp_set_col_kind(program->problem, i, GLP_BV);
        glp_set_obj_coef(program->problem, i, costs[i - 1]);
        program->ones[i] = 1;
    }
    return program;
}

void binary_program_free(BinaryProgram *program) {
    glp_delete_prob(program->problem);
    if (program->owns_environment)
        glp_free_env();
    free(program->values);
    free(program->ones);
    free(program->columns);
    free(program);
}

void binary_program_require(BinaryProgram *program, const Ints *variables, int low, int high) {
    int row = glp_add_rows(program->problem, 1), count = (int)variables->count;
    int kind = low == high ? GLP_FX : high >= count ? GLP_LO : low <= 0 ? GLP_UP : GLP_DB;
    for (int i = 0; i < count; i++)
        program->columns[i + 1] = variables->items[i] + 1;
    glp_set_row_bnds(program->problem, row, kind, low, high);
    glp_set_mat_row(program->problem, row, count, program->columns, program->ones);
}

static bool is_out_of_budget(glp_tree *tree, Progress *progress) {
    glp_prob *problem = progress->program->problem;
    int nodes, steps = glp_get_it_cnt(problem);
    glp_ios_tree_size(tree, NULL, NULL, &nodes);
    progress->work += (double)(steps - progress->steps) * glp_get_num_nz(problem);
    progress->steps = steps;
    return nodes > progress->search->node_limit || progress->work > progress->search->work_limit;
}

static void on_event(glp_tree *tree, void *context) {
    Progress *progress = context;
    BinaryProgram *program = progress->program;
    int reason = glp_ios_reason(tree), best_node = glp_ios_best_node(tree);
    if (best_node)
        progress->bound = greater(progress->bound, glp_ios_node_bound(tree, best_node));
    if (reason == GLP_IROWGEN) {
        for (int i = 1; i <= program->count; i++)
            program->values[i] = glp_get_col_prim(program->problem, i);
        if (glp_ios_node_level(tree, glp_ios_curr_node(tree)) == 0)
            progress->bound = greater(progress->bound, glp_get_obj_val(program->problem));
        progress->search->separate(progress->search->context, program, program->values + 1);
    } else if (reason == GLP_IHEUR && progress->start) {
        for (int i = 1; i <= program->count; i++)
            program->values[i] = progress->start[i - 1];
        glp_ios_heur_sol(tree, program->values);
        progress->start = NULL;
    }
    if (is_out_of_budget(tree, progress))
        glp_ios_terminate(tree);
}

static void take_if_better(const BinaryProgram *program, bool *solution) {
    int status = glp_mip_status(program->problem);
    double cost = 0;
    for (int i = 0; i < program->count; i++)
        cost += solution[i] * glp_get_obj_coef(program->problem, i + 1);
    if ((status != GLP_OPT && status != GLP_FEAS) || glp_mip_obj_val(program->problem) >= cost)
        return;
    for (int i = 0; i < program->count; i++)
        solution[i] = glp_mip_col_val(program->problem, i + 1) > 0.5;
}

BinaryOutcome binary_program_solve(BinaryProgram *program, const BinarySearch *search,
                                   bool *solution) {
    Progress progress = {program, search, solution, .bound = -INFINITY};
    glp_smcp simplex;
    glp_init_smcp(&simplex);
    simplex.msg_lev = GLP_MSG_OFF;
    simplex.meth = GLP_DUALP;
    glp_iocp branching;
    glp_init_iocp(&branching);
    branching.msg_lev = GLP_MSG_OFF;
    branching.sr_heur = GLP_OFF;    /* it would accept what only the rows not yet added forbid */
    branching.br_tech = GLP_BR_MFV; /* the default costs more than the steps that we count */
    branching.cb_func = on_event;
    branching.cb_info = &progress;

    int was_printing = glp_term_out(GLP_OFF);
    bool optimal = glp_simplex(program->problem, &simplex) == 0 &&
                   glp_intopt(program->problem, &branching) == 0 &&
                   glp_mip_status(program->problem) == GLP_OPT;
    glp_term_out(was_printing);
    take_if_better(program, solution);
    return (BinaryOutcome){optimal, optimal ? glp_mip_obj_val(program->problem) : progress.bound};
}
