/* What stands after each round, as STL files for the user's CAD. */
#ifndef REPORT_MESHES_OUT_H
#define REPORT_MESHES_OUT_H

#include "input/assemble/inputs.h"
#include "model/plan/plan.h"

/* As sr_write_meshes. */
bool meshes_write(const char *folder, const Plan *plan, const Inputs *inputs, SrError *error);

#endif
