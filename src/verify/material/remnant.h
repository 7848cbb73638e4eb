/* What a support's cuts leave joined to its contacts. */
#ifndef MATERIAL_REMNANT_H
#define MATERIAL_REMNANT_H

#include "verify/material/contacts.h"
#include "verify/material/strokes.h"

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
    bool welded;        /* a lump that is no stub has a contact that no cut comes within reach of */
    Vec3 weld;          /* if so, where */
    Points contacts;    /* their rims and their areas */
    Points stubs;       /* the grains that stay: those of the surface first */
    size_t stub_surface;
} Remnant;

Remnant remnant_of(const RemnantDef *def, Look look);
void remnant_free(Remnant *remnant);

/* Whether uncut material leads from a contact with the plate to one with the part. A contact that
 * is wholly within the reach of the cuts counts as broken. */
bool remnant_holds_part(const RemnantDef *def);

#endif
