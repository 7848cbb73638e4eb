/* The build plate, where no file gives one. */
#ifndef ASSEMBLE_PLATE_H
#define ASSEMBLE_PLATE_H

#include "base/mesh.h"
#include "base/monitor.h"

/* Appends a slab under a print with these bounds, and says in a note where it was put. */
void plate_assume(Mesh *plate, Box part, Box supports, Monitor *monitor);

#endif
