/* SweptVolumes: the volume that the blade is sure to take out along each cut. */
#ifndef SCENE_SWEPT_VOLUME_H
#define SCENE_SWEPT_VOLUME_H

#include "model/tool/tool.h"

typedef struct {
    const Tool *tool;
    const Pose *poses;
    size_t count;
} Stroke;

typedef ARRAY(Stroke) Strokes;

/* The blade at one moment. */
typedef struct {
    Pose pose;
    double margin;
} View;

typedef struct {
    const Blade *blade;
    ARRAY(View) views; /* the last moment first, since it cuts the most */
    Box box;
    bool convex; /* it comes of one straight slide */
} SweptVolume;

typedef ARRAY(SweptVolume) SweptVolumes;

SweptVolumes swept_volumes_of(const Strokes *strokes);
void swept_volumes_free(SweptVolumes *volumes);

bool swept_volumes_contain(const SweptVolumes *volumes, Vec3 point);

/* Whether no more than one straight slide comes into `region`. */
bool swept_volumes_are_convex_in(const SweptVolumes *volumes, Box region);

#endif
