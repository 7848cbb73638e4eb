/* Whether a contact lies in a closed cavity. */
#ifndef DIAGNOSE_SEALED_H
#define DIAGNOSE_SEALED_H

#include <stdint.h>

#include "model/collide/world.h"

/* True if no way at all, however narrow and winding, was found from `contact` to the outside. */
bool contact_is_sealed(const World *world, int support, Vec3 contact, uint64_t seed);

#endif
