/* Tells the user about supports that stop short of the part, and which setting closes the gap. */
#ifndef SCENE_GAPS_H
#define SCENE_GAPS_H

#include "model/scene/scene.h"

void gaps_report(const Scene *scene, Monitor *monitor);

#endif
