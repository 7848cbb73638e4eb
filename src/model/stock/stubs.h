/* Stubs as obstacles: a few boxes that stand on the contact and hold all of the cells. */
#ifndef STOCK_STUBS_H
#define STOCK_STUBS_H

#include "model/collide/world.h"

void stubs_enclose(const World *world, const Points *cells, double pitch, Mesh *boxes);

#endif
