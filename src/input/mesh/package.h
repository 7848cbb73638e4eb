/* The zip archive of a 3MF file, and the XML in it, read as a stream within the limits. */
#ifndef MESH_PACKAGE_H
#define MESH_PACKAGE_H

#include <zip.h>

#include "input/text/bytes.h"

typedef struct {
    zip_t *archive;
    size_t unpacked; /* bytes, by every package_read_xml so far */
} Package;

/* `bytes` must outlive the package. */
bool package_open(Package *package, const Bytes *bytes, SrError *error);
void package_close(Package *package);

/* The number of the entry that a path within the package names, or -1. */
long package_find(const Package *package, const char *path);

typedef struct {
    const char *name;        /* with its prefix */
    const char **attributes; /* names and values in turn, then NULL */
    int depth;               /* 0 for the root */
} Element;

/* Called as each element opens. */
typedef bool ElementReader(void *context, const Element *element, SrError *error);

/* An error is given the entry's name and the line. */
bool package_read_xml(Package *package, long entry, ElementReader *reader, void *context,
                      SrError *error);

/* Without its prefix. */
const char *xml_local_name(const char *name);

/* NULL if it is absent. */
const char *xml_attribute(const Element *element, const char *name);

/* An attribute that must be a whole number from 0 to INT_MAX. */
bool xml_index(const Element *element, const char *name, int *index, SrError *error);

#endif
