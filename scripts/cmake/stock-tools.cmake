# Builds data/tools/*.json into the library, so that the program needs no files beside it.
function(add_stock_tools target)
  file(GLOB descriptions CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/tools/*.json)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${descriptions})
  list(LENGTH descriptions count)
  foreach(description ${descriptions})
    get_filename_component(name ${description} NAME_WLE)
    file(READ ${description} text HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" text ${text})
    string(APPEND names "    \"${name}\",\n")
    string(APPEND texts "    \"${text}\",\n")
  endforeach()
  set(source ${PROJECT_BINARY_DIR}/generated/stock_tool_table.c)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "input/tools/stock_tools.h"

const char *const STOCK_TOOL_NAMES[] = {
@names@};
const char *const STOCK_TOOL_TEXTS[] = {
@texts@};
const size_t STOCK_TOOL_COUNT = @count@;
]])
  target_sources(${target} PRIVATE ${source})
endfunction()

add_stock_tools(stages)
