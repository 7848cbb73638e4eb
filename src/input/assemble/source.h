/* Opening the files that the options name, with a record of each. */
#ifndef ASSEMBLE_SOURCE_H
#define ASSEMBLE_SOURCE_H

#include "base/monitor.h"
#include "input/assemble/input_file.h"
#include "input/mesh/mesh_read.h"
#include "input/options/options.h"

typedef struct {
    const Options *options;
    InputFiles *files;
    Monitor *monitor;
    SrError *error;
} Sources;

/* `role` is a string literal. */
void source_record(const Sources *sources, const char *role, const char *path, const Bytes *bytes);

/* Reads and records. */
bool source_bytes(const Sources *sources, const char *role, const char *path, Bytes *bytes);

/* Parses, and passes on any caution. The mesh stays in the file's units. */
bool source_parse(const Sources *sources, const char *path, Bytes *bytes, MeshFile *file);

/* Both of those, and then to millimetres. `file` is empty after a failure. */
bool source_mesh(const Sources *sources, const char *role, const char *path, MeshFile *file);

#endif
