/* Files that people give in place of a mesh. */
#ifndef MESH_FOREIGN_H
#define MESH_FOREIGN_H

#include "input/text/bytes.h"

/* What the file is and what to do about it, to follow "this is"; or NULL if it is not known. */
const char *foreign_kind(const Bytes *bytes);

#endif
