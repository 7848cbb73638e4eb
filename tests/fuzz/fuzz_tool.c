/* JSON tool descriptions. */
#include "fuzz.h"
#include "input/tools/tool_json.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes bytes = bytes_copy(data, size);
    InputTool tool = {0};
    SrError error = {{0}};
    if (tool_json_parse(&tool, &bytes, FUZZ_NAME, &error)) {
        require_sound(&tool.mesh);
        require(tool.cutter_length > 0 && mesh_box(&tool.mesh).low.z == 0);
    } else {
        require_named(&error);
    }
    free(tool.name);
    RELEASE(&tool.mesh);
    bytes_free(&bytes);
    return 0;
}
