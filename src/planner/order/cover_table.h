/* A set-cover problem: rows to be covered, and columns that cover them. */
#ifndef ORDER_COVER_TABLE_H
#define ORDER_COVER_TABLE_H

#include "base/array.h"

typedef struct {
    int row_count, column_count;
    Ints *columns_of; /* for each row, ascending; the rows with the fewest come first */
    Ints *rows_of;    /* for each column, ascending */
} CoverTable;

/* The table without the rows that another row implies, and without the columns that a column with
 * a lower number can stand in for. Columns keep their numbers: one that is dropped has no rows. */
CoverTable cover_table_reduced(const Ints *columns_of, size_t row_count, int column_count);

void cover_table_free(CoverTable *table);

#endif
