/* The triangles behind a plan's supports. */
#ifndef REPORT_SUPPORT_MESHES_H
#define REPORT_SUPPORT_MESHES_H

#include "input/assemble/inputs.h"
#include "model/plan/plan.h"

void append_support(Mesh *mesh, const Plan *plan, const Inputs *inputs, size_t support);

/* The triangles that are in no support. */
void append_raft(Mesh *mesh, const Plan *plan, const Inputs *inputs);

#endif
