/* How a plan's structs map onto JSON. The writer and the reader both walk these tables. */
#ifndef PLANFILE_LAYOUT_H
#define PLANFILE_LAYOUT_H

#include "model/plan/plan.h"

#define PLAN_FORMAT "suppremove-plan"
enum { PLAN_VERSION = 1 };

typedef enum {
    FIELD_COUNT, /* an int, 0 or more */
    FIELD_INDEX, /* the same, or NONE, which is null */
    FIELD_NUMBER,
    FIELD_FLAG,
    FIELD_WORD, /* an enum */
    FIELD_TEXT,
    FIELD_NUMBERS, /* a struct made of doubles alone, as a flat list */
    FIELD_COUNTS,  /* the same, of ints */
    FIELD_OBJECT,
    FIELD_LIST, /* an ARRAY */
} FieldType;

typedef struct Field Field;
struct Field {
    const char *key; /* NULL ends an object's members */
    FieldType type;
    bool required; /* when read; one that is absent stays zero, or NONE if an index */
    bool measured; /* unless it is this: then it is UNSTATED, for the verifier to fill in */
    size_t offset, size;
    size_t if_absent;     /* the offset of a bool that is then set; 0 for none */
    const char *words;    /* of a FIELD_WORD */
    const Field *members; /* of a FIELD_OBJECT, or the one that each item of a FIELD_LIST is */
    bool (*written)(const void *parent); /* NULL for always */
};

/* Any ARRAY. Copy to and from it with memcpy. */
typedef ARRAY(char) AnyArray;

/* The members of a Plan: those about the whole, and then the long lists. */
extern const Field PLAN_HEAD[], PLAN_BODY[];

/* The members of an SrSummary that are not elsewhere in a plan. */
extern const Field SUMMARY_FIELDS[];

#endif
