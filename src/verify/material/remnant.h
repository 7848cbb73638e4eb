/* What a support's cuts leave joined to its contacts. */
#ifndef MATERIAL_REMNANT_H
#define MATERIAL_REMNANT_H

#include "verify/material/contacts.h"
#include "verify/material/strokes.h"

/* Material counts as within the reach by up to this more: two of the planner's cells. */
#define REACH_SLACK (2 * SEVER_PITCH)

typedef struct {
    const Workpiece *workpiece;
    int support;
    const Contacts *contacts;
    const CutterStrokes *strokes;
    double reach;
} RemnantDef;

typedef enum {
    LOOK_COARSE, /* quick, and keeps what the cutter only grazes, so that a "severed" is safe */
    LOOK_FINE,   /* has the last word where that is in doubt */
} Look;

typedef struct {
    bool severed;       /* all that is joined to a contact lies within the reach */
    Vec3 bridge;        /* if not, a point beyond it */
    double stub_height; /* if so, the farthest that a cut edge of the surface lies from a rim */
} Remnant;

Remnant remnant_of(const RemnantDef *def, Look look);

#endif
