/* From a support's triangles to its grains: the surface, and whatever that encloses. */
#ifndef MATERIAL_SAMPLING_H
#define MATERIAL_SAMPLING_H

#include "verify/material/contacts.h"
#include "verify/material/grains.h"

typedef struct {
    const Workpiece *workpiece;
    int support;
    /* A vertical line takes two level sheets for a solid. This asks in other directions too. */
    bool careful;
} SamplingDef;

void sample_surface(const SamplingDef *def, Box region, Grains *grains);

/* Call it after sample_surface, so that a cell that has some surface keeps a point of that. */
void sample_inside(const SamplingDef *def, Box region, Grains *grains);

/* Appends points `spacing` apart on the area within a contact's rims. */
void sample_contact(const SamplingDef *def, const Contact *contact, double spacing, Points *points);

#endif
