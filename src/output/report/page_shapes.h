/* The meshes that the report draws, packed for page/data.js.
 *
 * The shapes come in the order part, plate, fixtures, raft, each tool, each support, and each
 * support's stubs as bare vertices, and each milled support's cubes. A shape is three lists: its
 * vertices' grid coordinates, the corners of its triangles, and the corners of a lighter draft of
 * it, or none. A list is a count and then its values, each as the difference from the value before,
 * or for coordinates three before. Every number is a zigzag varint. */
#ifndef REPORT_PAGE_SHAPES_H
#define REPORT_PAGE_SHAPES_H

#include "input/assemble/inputs.h"
#include "model/plan/plan.h"

typedef ARRAY(unsigned char) PackedBytes;

/* Single precision, which is all that WebGL has, holds only near the origin. Tools keep theirs. */
typedef struct {
    Vec3 origin;
    double step;
} PageGrid;

PageGrid page_grid(const Inputs *inputs);
PackedBytes page_shapes(const Plan *plan, const Inputs *inputs, PageGrid grid);

#endif
