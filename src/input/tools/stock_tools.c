#include "input/tools/stock_tools.h"

#include <string.h>

const char *stock_tool_text(const char *name) {
    for (size_t i = 0; i < STOCK_TOOL_COUNT; i++)
        if (strcmp(name, STOCK_TOOL_NAMES[i]) == 0)
            return STOCK_TOOL_TEXTS[i];
    return NULL;
}
