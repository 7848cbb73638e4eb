/* File names in JSON. A name is any bytes, but JSON is UTF-8, so other bytes are written \xNN. */
#ifndef OPTIONS_ESCAPE_H
#define OPTIONS_ESCAPE_H

#include <cjson/cJSON.h>

#include "base/strings.h"

cJSON *json_escaped(const char *name);

/* The bytes that `text` stands for, if it was escaped. */
const char *unescaped(Strings *pool, const char *text);

#endif
