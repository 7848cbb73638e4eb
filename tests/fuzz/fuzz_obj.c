/* OBJ, with the triangulation of its faces. */
#include "fuzz.h"
#include "input/mesh/formats.h"
#include "input/text/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes text = bytes_copy(data, size);
    MeshFile file = {0};
    SrError error;
    if (text_decode(&text, &error) && obj_parse(&text, &file, &error))
        require_sound(&file.model);
    mesh_file_free(&file);
    bytes_free(&text);
    return 0;
}
