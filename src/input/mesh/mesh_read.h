/* A mesh file of any format, told by its content and never by its name. */
#ifndef MESH_MESH_READ_H
#define MESH_MESH_READ_H

#include "input/mesh/mesh_file.h"
#include "input/text/bytes.h"

/* Fails on a file with no triangles. `bytes` may be changed, and `name` is for messages. */
bool mesh_file_parse(MeshFile *file, Bytes *bytes, const char *name, SrError *error);

/* Every triangle of a file that is in millimetres or states its unit. */
bool mesh_read(Mesh *mesh, const char *path, SrError *error);

#endif
