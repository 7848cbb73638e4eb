/* The parting line of a feature: the ring on the support's surface at a set distance from the rim.
 * Every way from the contact into the support crosses it, so a blade that covers it severs the
 * support there. */
#ifndef CUTS_PARTING_LINE_H
#define CUTS_PARTING_LINE_H

#include "geometry/point_tree.h"
#include "model/scene/scene.h"

typedef struct {
    double height;         /* from the rim */
    double least_room;     /* points nearer than this to a fixed obstacle are left out */
    const PointTree *rims; /* all of the support's: points nearer to another rim are left out too */
} PartingLineDef;

Points parting_line_of(const Scene *scene, int support, const Points *rim,
                       const PartingLineDef *def);

#endif
