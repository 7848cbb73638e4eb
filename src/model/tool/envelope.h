/* The solid of revolution that a mesh sweeps when it spins about an axis through the origin. */
#ifndef TOOL_ENVELOPE_H
#define TOOL_ENVELOPE_H

#include "model/tool/piece.h"

typedef struct {
    Outline outline; /* encloses the mesh; z never falls */
    /* The least share of the outline's radius that the mesh fills all the way round: near 1 for a
     * turned shape, 0 where the axis leaves the mesh. */
    double fill, cutter_fill;
} Envelope;

Envelope envelope_of(const Mesh *mesh, Vec3 axis, double cutter_length);

#endif
