#include "planner/order/setups.h"

#include "planner/order/binary_program.h"
#include "planner/order/cover_search.h"

enum { NODE_LIMIT = 2000, ROWS_AT_A_TIME = 30 };
static const double COUNT_WORK = 6e7, PREFERENCE_WORK = 1e7;

typedef struct {
    int row;
    double covered;
} Shortfall;

/* Few of the rows ever bind, so the program gets only the worst covered, a handful at a time. */
static void separate_bare_rows(void *context, BinaryProgram *program, const double *values) {
    const CoverTable *table = context;
    Shortfall worst[ROWS_AT_A_TIME + 1];
    int count = 0;
    for (int row = 0; row < table->row_count; row++) {
        double covered = 0;
        FOR_EACH (const int, column, &table->columns_of[row])
            covered += values[*column];
        if (covered > 1 - LP_TOLERANCE)
            continue;
        int rank = count;
        for (; rank > 0 && worst[rank - 1].covered > covered; rank--)
            worst[rank] = worst[rank - 1];
        worst[rank] = (Shortfall){row, covered};
        count += count < ROWS_AT_A_TIME;
    }
    for (int i = 0; i < count; i++)
        binary_program_require(program, &table->columns_of[worst[i].row], 1, table->column_count);
}

static Ints marked(const bool *marks, int count) {
    Ints list = {0};
    for (int i = 0; i < count; i++)
        if (marks[i])
            PUSH(&list, i);
    return list;
}

/* Improves `cover` under `costs`, without letting it grow. Returns a bound on the cost. */
static double solve(CoverTable *table, const double *costs, double work, bool *cover) {
    BinaryProgram *program = binary_program_create(costs, table->column_count);
    Ints all = {0};
    int size = 0;
    for (int column = 0; column < table->column_count; column++) {
        PUSH(&all, column);
        size += cover[column];
    }
    binary_program_require(program, &all, 0, size);
    BinarySearch search = {separate_bare_rows, table, NODE_LIMIT, work};
    double bound = binary_program_solve(program, &search, cover).lower_bound;
    binary_program_free(program);
    RELEASE(&all);
    return bound;
}

SetupCover setups_cover(const Ints *usable, size_t cut_count, int orientation_count) {
    if (cut_count == 0)
        return (SetupCover){0};
    CoverTable table = cover_table_reduced(usable, cut_count, orientation_count);
    bool *cover = ALLOCATE(bool, orientation_count);
    double *costs = ALLOCATE(double, orientation_count);
    cover_search(&table, cover);

    for (int i = 0; i < orientation_count; i++)
        costs[i] = 1;
    double bound = solve(&table, costs, COUNT_WORK, cover);

    /* The logarithm makes one very low number worth more than two middling ones. */
    for (int i = 0; i < orientation_count; i++)
        costs[i] = log2(i + 2);
    solve(&table, costs, PREFERENCE_WORK, cover);

    SetupCover result = {.chosen = marked(cover, orientation_count)};
    result.lower_bound =
        (int)clamp(ceil(bound - LP_TOLERANCE / 10), 1, (double)result.chosen.count);
    free(costs);
    free(cover);
    cover_table_free(&table);
    return result;
}
