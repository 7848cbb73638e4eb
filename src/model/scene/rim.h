/* Rims: the curves along which a support enters, or rests on, something that outlasts it. */
#ifndef SCENE_RIM_H
#define SCENE_RIM_H

#include "model/collide/world.h"

typedef struct {
    Vec3 at;
    FeatureOn on;
    bool exact;   /* the surfaces really meet here, and do not just come within the tolerance */
    int triangle; /* of the support */
    int other;    /* across a seam, the triangle that stays; otherwise NONE */
} RimPoint;

typedef ARRAY(RimPoint) Rim;

typedef struct {
    double tolerance; /* surfaces this close are in contact */
    double spacing;   /* no point of a rim is farther than this from one of its samples */
    int round;        /* seams are with supports that outlast this round; STANDING for none */
} RimDef;

/* Samples the rims of the support that is made of `triangles`. */
Rim rim_of(const World *world, const Ints *triangles, const RimDef *def);

#endif
