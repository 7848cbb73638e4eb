/* Makes a clear path shorter and smoother. Its ends stay, and every new motion is checked. */
#ifndef MOTION_SHORTEN_H
#define MOTION_SHORTEN_H

#include "planner/motion/roadmap.h"

double path_length(const Space *space, const Path *path);

/* Drops the poses that the path can do without. */
void path_prune(const Space *space, Path *path);

void path_shorten(const Space *space, Path *path, Rng *rng);

#endif
