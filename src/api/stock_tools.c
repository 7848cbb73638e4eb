#include "input/tools/stock_tools.h"
#include "suppremove/suppremove.h"

const char *sr_stock_tool(int index) {
    return index >= 0 && (size_t)index < STOCK_TOOL_COUNT ? STOCK_TOOL_NAMES[index] : NULL;
}
