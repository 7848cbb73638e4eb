/* JSON into structs, by the tables of layout.h. */
#ifndef PLANFILE_FIELD_READ_H
#define PLANFILE_FIELD_READ_H

#include <cjson/cJSON.h>

#include "base/error.h"
#include "output/planfile/layout.h"

/* Fills in the zeroed `parent`, passing over keys that it does not know. After a failure, what was
 * read is still the caller's to free, and the error, which is not NULL, gives the place and the
 * cause: ".rounds[2].moves[0].kind must be ...". */
bool fields_read(const Field *members, const cJSON *object, void *parent, SrError *error);

#endif
