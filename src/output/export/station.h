/* The way between a parked pose and the station, where the tool waits through every stop: above the
 * middle of the scene, and pointing at it. Plans leave this motion out. It stays outside the
 * scene's box, so it needs no collision check. */
#ifndef EXPORT_STATION_H
#define EXPORT_STATION_H

#include "base/mesh.h"
#include "base/pose.h"

typedef struct {
    Box scene;
    double clearance;
    bool turns;      /* false keeps the tool's orientation, and "above" is along its axis */
    bool refixtures; /* the station must clear the scene whichever way up it is put */
} StationDef;

typedef struct {
    const Mesh *mesh;
    Vec3 axis;       /* a unit vector in the tool's frame, toward the holder */
    double radius;   /* of the ball about the tip that holds the tool */
    double overhang; /* how far the tool reaches past its tip, against `axis` */
} ToolExtent;

typedef struct {
    Path path;         /* from the parked pose to the station */
    size_t rapid_from; /* between the poses from this one on, a rapid may take any dog-leg */
} StationLink;

ToolExtent tool_extent(const Mesh *mesh, Vec3 axis);

StationLink station_link(const StationDef *def, const ToolExtent *tool, Pose parked);

#endif
