/* Local search with row weights. Whenever the columns in hand cover everything, one is given up;
 * then columns are swapped, while the rows that stay bare gain weight until they are covered. */
#include "planner/order/cover_search.h"

#include <string.h>

#include "base/rng.h"

enum { STEPS_PER_ROW = 50, MOST_WORK = 100000000 };

typedef struct {
    const CoverTable *table;
    bool *held;
    long *worth;   /* of a column: the weight of the rows that it alone covers, or would */
    long *changed; /* when the column was last taken or given up */
    long *weight;
    int *covers; /* how many held columns cover the row */
    int bare;
    long work;
} PoseQuery;

static void credit_others(PoseQuery *search, int row, int column, long amount, bool held) {
    const Ints *columns = &search->table->columns_of[row];
    FOR_EACH (const int, other, columns)
        if (*other != column && search->held[*other] == held)
            search->worth[*other] += amount;
    search->work += (long)columns->count;
}

static void toggle(PoseQuery *search, int column) {
    int sign = search->held[column] ? -1 : 1;
    search->held[column] = sign > 0;
    search->changed[column] = ++search->work;
    FOR_EACH (const int, row, &search->table->rows_of[column]) {
        int others = search->covers[*row] - (sign < 0);
        search->covers[*row] += sign;
        search->bare -= others == 0 ? sign : 0;
        if (others <= 1)
            credit_others(search, *row, column, -sign * search->weight[*row], others == 1);
    }
}

/* Ties go to the column left alone the longest. */
static bool outranks(const PoseQuery *search, int a, int b, int sign) {
    long lead = sign * (search->worth[a] - search->worth[b]);
    return lead > 0 || (lead == 0 && search->changed[a] < search->changed[b]);
}

/* Returns the column given up, or -1 if there is none but `spared`. */
static int give_up_least_useful(PoseQuery *search, int spared) {
    int worst = -1;
    for (int column = 0; column < search->table->column_count; column++)
        if (search->held[column] && column != spared &&
            (worst < 0 || outranks(search, column, worst, -1)))
            worst = column;
    search->work += search->table->column_count;
    if (worst >= 0)
        toggle(search, worst);
    return worst;
}

static int take_best_for(PoseQuery *search, int row, int shunned) {
    int best = shunned;
    FOR_EACH (const int, column, &search->table->columns_of[row])
        if (*column != shunned && (best == shunned || outranks(search, *column, best, 1)))
            best = *column;
    toggle(search, best);
    return best;
}

/* Returns one of the bare rows. */
static int weigh_bare_rows(PoseQuery *search, Rng *rng) {
    int picked = 0, countdown = (int)rng_below(rng, search->bare);
    for (int row = 0; row < search->table->row_count; row++) {
        if (search->covers[row] > 0)
            continue;
        search->weight[row]++;
        credit_others(search, row, -1, 1, false);
        if (countdown-- == 0)
            picked = row;
    }
    search->work += search->table->row_count;
    return picked;
}

void cover_search(const CoverTable *table, bool *best) {
    int rows = table->row_count, columns = table->column_count, taken = -1;
    PoseQuery search = {.table = table,
                        .held = ALLOCATE(bool, columns),
                        .worth = ALLOCATE(long, columns),
                        .changed = ALLOCATE(long, columns),
                        .weight = ALLOCATE(long, rows),
                        .covers = ALLOCATE(int, rows),
                        .bare = rows};
    Rng rng = rng_stream(0, 0);
    weigh_bare_rows(&search, &rng);
    for (int row = 0; row < rows; row++)
        if (search.covers[row] == 0)
            take_best_for(&search, row, -1);
    for (int step = 0;; step++) {
        while (search.bare == 0) {
            memcpy(best, search.held, columns * sizeof *best);
            give_up_least_useful(&search, -1);
        }
        int given_up = give_up_least_useful(&search, taken);
        if (given_up < 0 || step >= STEPS_PER_ROW * rows || search.work > MOST_WORK)
            break;
        taken = take_best_for(&search, weigh_bare_rows(&search, &rng), given_up);
    }
    free(search.held);
    free(search.worth);
    free(search.changed);
    free(search.weight);
    free(search.covers);
}
