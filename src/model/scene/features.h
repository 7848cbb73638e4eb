/* Dislocation features: a support's rims, grouped into connected regions of contact. */
#ifndef SCENE_FEATURES_H
#define SCENE_FEATURES_H

#include "model/scene/rim.h"

typedef struct {
    FeatureOn on;
    Vec3 position;
    Box box;
    Rim rim;
    Points inside; /* where a flush contact's faces cross: worth bringing within reach too */
} Feature;

typedef ARRAY(Feature) Features;

/* A support with more than this has its features worked on in parallel. */
enum { FEW_FEATURES = 4 };

Features features_of(const World *world, const Ints *triangles, const RimDef *def);
void features_free(Features *features);

#endif
