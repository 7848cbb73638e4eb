/* Tools described in JSON, to data/schemas/tool.schema.json. */
#ifndef TOOLS_TOOL_JSON_H
#define TOOLS_TOOL_JSON_H

#include "input/text/bytes.h"
#include "input/tools/input_tool.h"

#define DEFAULT_CUTTER_LENGTH 5.0

/* Whether a file opens as JSON does, and so is not a mesh. */
bool tool_json_is_likely(const Bytes *bytes);

/* `tool->name` is NULL unless the description has one. `name` stands for the file in messages. */
bool tool_json_parse(InputTool *tool, const Bytes *bytes, const char *name, SrError *error);

#endif
