/* The motions in which a cutter takes material. */
#ifndef MATERIAL_STROKES_H
#define MATERIAL_STROKES_H

#include "verify/shapes/tool_solid.h"

typedef struct {
    const ToolSolid *tool;
    Motion backward; /* from the end, where a plunge is deepest */
    Box box;         /* holds the cutter all the way */
    bool ends_cut;
} CutterStroke;

typedef ARRAY(CutterStroke) CutterStrokes;

void strokes_add(CutterStrokes *strokes, const ToolSolid *tool, const Path *path);

/* How deep a cutter gets past the point; negative if none does. It may understate by a little, and
 * stops looking at `enough`. */
double strokes_depth(const CutterStrokes *strokes, Vec3 point, double enough);

/* Whether a cut ends with the cutter within `reach` of the point. `hint` is where to look first. */
bool strokes_reach(const CutterStrokes *strokes, Vec3 point, double reach, size_t *hint);

#endif
