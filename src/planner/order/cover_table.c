#include "planner/order/cover_table.h"

#include <stdint.h>

/* Sets of equal range, one bit for each member. */
typedef struct {
    uint64_t *bits;
    size_t words;
} BitRows;

static BitRows bit_rows(const Ints *lists, int count, int range) {
    size_t words = (size_t)range / 64 + 1;
    BitRows rows = {ALLOCATE(uint64_t, words * count), words};
    for (int i = 0; i < count; i++)
        FOR_EACH (const int, member, &lists[i])
            rows.bits[i * words + *member / 64] |= (uint64_t)1 << (*member % 64);
    return rows;
}

static bool is_subset(const BitRows *rows, int part, int whole) {
    for (size_t i = 0; i < rows->words; i++)
        if (rows->bits[part * rows->words + i] & ~rows->bits[whole * rows->words + i])
            return false;
    return true;
}

/* For each member, the lists that hold it, once each. */
static Ints *transposed(const Ints *lists, int count, int range) {
    Ints *holders = ALLOCATE(Ints, range);
    for (int i = 0; i < count; i++)
        FOR_EACH (const int, member, &lists[i])
            if (holders[*member].count == 0 || LAST(&holders[*member]) != i)
                PUSH(&holders[*member], i);
    return holders;
}

static void lists_free(Ints *lists, int count) {
    for (int i = 0; i < count; i++)
        RELEASE(&lists[i]);
    free(lists);
}

static int shortest_first(const void *left, const void *right) {
    const Ints *a = left, *b = right;
    if (a->count != b->count)
        return a->count < b->count ? -1 : 1;
    for (size_t i = 0; i < a->count; i++)
        if (a->items[i] != b->items[i])
            return a->items[i] - b->items[i];
    return 0;
}

/* Whatever covers a row covers every row that has those columns and more. */
static void drop_implied_rows(CoverTable *table) {
    qsort(table->columns_of, table->row_count, sizeof(Ints), shortest_first);
    BitRows rows = bit_rows(table->columns_of, table->row_count, table->column_count);
    Ints kept = {0};
    for (int row = 0; row < table->row_count; row++) {
        size_t other = 0;
        while (other < kept.count && !is_subset(&rows, kept.items[other], row))
            other++;
        if (other < kept.count) {
            RELEASE(&table->columns_of[row]);
        } else {
            table->columns_of[kept.count] = table->columns_of[row];
            PUSH(&kept, row);
        }
    }
    table->row_count = (int)kept.count;
    RELEASE(&kept);
    free(rows.bits);
}

/* Edits `rows_of` alone. Returns whether any column went. */
static bool drop_replaceable_columns(CoverTable *table) {
    BitRows columns = bit_rows(table->rows_of, table->column_count, table->row_count);
    bool dropped = false;
    for (int column = 0; column < table->column_count; column++) {
        Ints *rows = &table->rows_of[column];
        if (rows->count == 0)
            continue;
        const int *rival = table->columns_of[rows->items[0]].items;
        while (!is_subset(&columns, column, *rival))
            rival++;
        if (*rival != column) {
            RELEASE(rows);
            dropped = true;
        }
    }
    free(columns.bits);
    return dropped;
}

CoverTable cover_table_reduced(const Ints *columns_of, size_t row_count, int column_count) {
    CoverTable table = {(int)row_count, column_count, NULL,
                        transposed(columns_of, (int)row_count, column_count)};
    for (;;) {
        table.columns_of = transposed(table.rows_of, column_count, table.row_count);
        lists_free(table.rows_of, column_count);
        drop_implied_rows(&table);
        table.rows_of = transposed(table.columns_of, table.row_count, column_count);
        if (!drop_replaceable_columns(&table))
            return table;
        lists_free(table.columns_of, table.row_count);
    }
}

void cover_table_free(CoverTable *table) {
    lists_free(table->columns_of, table->row_count);
    lists_free(table->rows_of, table->column_count);
}
