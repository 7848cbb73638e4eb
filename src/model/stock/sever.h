/* Whether cuts go right through a support, and what they leave standing. */
#ifndef STOCK_SEVER_H
#define STOCK_SEVER_H

#include "model/scene/scene.h"
#include "model/stock/swept_volume.h"

typedef struct {
    bool severed;
    Vec3 bridge; /* if not, a point beyond the reach that is still joined to a contact */
} Severance;

/* Appends to `stubs`, which may be NULL, boxes that hold whatever can stay. Where a support is not
 * surely severed it may break anywhere within the reach, so all of that counts. */
Severance sever_judge(const Scene *scene, int support, const Strokes *strokes, double reach,
                      Mesh *stubs);

#endif
