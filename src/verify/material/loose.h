/* What of a support has to be got out: its surface, beyond the reach and outside the cuts. */
#ifndef MATERIAL_LOOSE_H
#define MATERIAL_LOOSE_H

#include "verify/material/remnant.h"

/* With LOOK_COARSE it holds all of that and a little more, and with LOOK_FINE a little less. */
Mesh loose_surface(const RemnantDef *def, const Points *contacts, Look look);

#endif
