/* A tool as it was read. */
#ifndef TOOLS_INPUT_TOOL_H
#define TOOLS_INPUT_TOOL_H

#include "base/mesh.h"

typedef struct {
    char *name;
    Mesh mesh; /* the tip at the origin */
    double cutter_length;
} InputTool;

#endif
