#include "fuzz.h"

#include <string.h>

#include "input/mesh/formats.h"
#include "input/text/input_limits.h"

void require(bool condition) {
    if (!condition)
        abort();
}

void require_named(const SrError *error) {
    require(strstr(error->message, FUZZ_NAME) && strlen(error->message) > strlen(FUZZ_NAME) + 2);
}

void require_sound(const Mesh *mesh) {
    require(mesh->count <= MAX_TRIANGLES);
    FOR_EACH (const Triangle, t, mesh)
        require(triangle_is_within(t, MAX_COORDINATE));
}

bool fuzz_mesh_file(const void *data, size_t size, MeshFile *file) {
    Bytes bytes = bytes_copy(data, size);
    SrError error = {{0}};
    bool ok = mesh_file_parse(file, &bytes, FUZZ_NAME, &error);
    bytes_free(&bytes);
    require(ok == (file->model.count + file->support.count > 0));
    require_sound(&file->model);
    require_sound(&file->support);
    if (!ok)
        require_named(&error);
    return ok;
}
