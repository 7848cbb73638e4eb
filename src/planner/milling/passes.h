/* The passes of one raster: layer by layer, and row by row in each. */
#ifndef MILLING_PASSES_H
#define MILLING_PASSES_H

#include "planner/milling/survey.h"

/* Both are lists of places for the tip. */
typedef struct {
    Points link; /* through air, from the end of the pass before to the start of this one */
    Points cut;
} Pass;

typedef ARRAY(Pass) Passes;

/* Takes what the survey asks for, down to `last_level`, and brings the survey up to date. */
Passes passes_plan(Survey *survey, const HeightMap *obstacles, double last_level);
void passes_free(Passes *passes);

#endif
