/* One of a plan's fields, by the path that it has in the plan's file. */
#ifndef PLANFILE_LOOKUP_H
#define PLANFILE_LOOKUP_H

#include "output/planfile/layout.h"

typedef enum { FOUND_NOTHING, FOUND_NUMBER, FOUND_TEXT, FOUND_LIST } FoundKind;

typedef struct {
    FoundKind kind;
    double number;    /* a flag is 0 or 1, a null is -1, and a list has its length */
    const char *text; /* lives as long as the plan, and need not end at `length` */
    size_t length;
} Found;

/* `path` is a JSON Pointer, such as "/rounds/0/moves/2/kind". */
Found plan_lookup(const Plan *plan, const char *path);

#endif
