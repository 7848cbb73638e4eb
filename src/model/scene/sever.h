/* Whether cuts go right through a support: rule 6 of a valid plan. */
#ifndef SCENE_SEVER_H
#define SCENE_SEVER_H

#include "model/scene/features.h"
#include "model/scene/swept_volume.h"

typedef struct {
    bool severed;
    Vec3 bridge; /* if not, a point beyond the reach that is still joined to a contact */
} Severance;

/* Floods the support's uncut surface from its rims, in cells of a tenth of a millimetre, and then
 * its inside. */
Severance sever_judge(const World *world, int support, const Features *features,
                      const Strokes *strokes, double reach);

#endif
