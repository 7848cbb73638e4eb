/* Convex pieces of a tool of any shape. */
#ifndef TOOL_DECOMPOSE_H
#define TOOL_DECOMPOSE_H

#include "model/tool/piece.h"

/* Divides the surface into what lies within `length` of the tip, and the rest. What is in doubt
 * goes to the body, which may touch nothing. */
void tool_mesh_divide(const Mesh *whole, double length, Mesh *cutter, Mesh *body);

/* The pieces always enclose the surface; they stand out of the solid by hundredths of a millimetre
 * near the tip, and by more only if a closer fit takes too many. Nearest the tip first. */
Pieces decomposed_pieces(const Mesh *whole, const Mesh *cutter, const Mesh *body,
                         double cutter_length);

#endif
