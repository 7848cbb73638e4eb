/* Structs into JSON, by the tables of layout.h. */
#ifndef PLANFILE_FIELD_WRITE_H
#define PLANFILE_FIELD_WRITE_H

#include <cjson/cJSON.h>

#include "output/planfile/layout.h"

/* Adds the members of `parent` to `object`, and returns it. */
cJSON *fields_write(cJSON *object, const Field *members, const void *parent);

#endif
