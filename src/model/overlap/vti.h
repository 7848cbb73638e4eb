/* VTK's XML format for image data. */
#ifndef OVERLAP_VTI_H
#define OVERLAP_VTI_H

#include <stdio.h>

#include "model/voxel/grid.h"

/* One value for each voxel, X fastest, as point data at the voxels' centres. */
void vti_write(FILE *stream, const Grid *grid, const char *name, const uint16_t *values);

#endif
