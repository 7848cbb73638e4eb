/* A milling tool as a catalogue gives it, and the mesh that encloses it. */
#ifndef TOOLS_TOOL_SHAPE_H
#define TOOLS_TOOL_SHAPE_H

#include "base/mesh.h"

/* A cylinder or a cone. */
typedef struct {
    double length, bottom_radius, top_radius;
} ToolSegment;

typedef struct {
    double radius;
    double corner_radius;        /* 0 for a flat end, `radius` for a ball */
    double flute_length;         /* not for a lollipop */
    bool lollipop;               /* a ball that closes in on the first segment, which is narrower */
    ARRAY(ToolSegment) segments; /* from the cutter up */
} ToolShape;

/* How far from the tip the tool cuts. */
double tool_shape_cutter_length(const ToolShape *shape);

/* Appends a mesh along +Z with its tip at the origin. Every face touches the round tool from
 * outside, so a pose that is clear for the mesh is clear for the tool. */
void tool_shape_mesh(const ToolShape *shape, Mesh *mesh);

#endif
