/* A contact is an area. This finds what of it lies within a feature's rim. */
#ifndef SCENE_CONTACT_AREA_H
#define SCENE_CONTACT_AREA_H

#include "model/scene/features.h"

/* Whether a point is inside the support or, if it is a piece, the body that it is a piece of. What
 * is found for one point vouches for its neighbours. Start with the first three members. */
typedef struct {
    const World *world;
    int support;
    bool is_piece;
    Vec3 centre;
    double radius; /* from there to the surface */
    bool inside;
} SolidProbe;

bool solid_probe_at(SolidProbe *probe, Vec3 point);

/* Fills in `inside`, `inward` and `area`. No point of the area is farther than the rim's spacing
 * from a sample. */
void contact_area_find(Feature *feature, SolidProbe probe, const RimDef *def);

#endif
