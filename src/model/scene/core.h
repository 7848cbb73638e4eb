/* The inside of a thick support. A groove all round it parts its surface, and leaves it standing.
 */
#ifndef SCENE_CORE_H
#define SCENE_CORE_H

#include "model/scene/features.h"
#include "model/scene/swept_volume.h"

typedef struct {
    const World *world;
    int support;
    double reach;
    const SweptVolumes *volumes;
} CoreDef;

/* Whether uncut material leads from the feature to beyond the reach; if so, to `bridge`. */
bool core_holds(const CoreDef *def, const Feature *feature, Vec3 *bridge);

#endif
