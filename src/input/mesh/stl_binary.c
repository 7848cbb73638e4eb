/* Binary STL: a header of 80 bytes, a count, and 50 bytes for each triangle. The header, the
 * normals and the colour attributes say nothing reliable, and are not read. */
#include <endian.h>
#include <stdint.h>
#include <string.h>

#include "input/mesh/formats.h"
#include "input/text/input_limits.h"

enum { COUNT_AT = 80, RECORDS_AT = 84, RECORD_SIZE = 50, NORMAL_SIZE = 12 };

static uint32_t integer_at(const char *at) {
    uint32_t value;
    memcpy(&value, at, sizeof value);
    return le32toh(value);
}

static double float_at(const char *at) {
    uint32_t bits = integer_at(at);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static Triangle triangle_at(const Bytes *bytes, size_t index) {
    const char *at = bytes->data + RECORDS_AT + index * RECORD_SIZE + NORMAL_SIZE;
    Triangle triangle;
    for (int k = 0; k < 3; k++, at += 3 * sizeof(float))
        triangle.v[k] = vec(float_at(at), float_at(at + 4), float_at(at + 8));
    return triangle;
}

bool stl_binary_fits_exactly(const Bytes *bytes) {
    return bytes->size >= RECORDS_AT &&
           bytes->size == RECORDS_AT + (size_t)integer_at(bytes->data + COUNT_AT) * RECORD_SIZE;
}

/* Whether the bytes past the stated count go on with the mesh: padding and text make no triangles
 * that have an area and lie anywhere near it. */
static bool tail_holds_triangles(const Bytes *bytes, const Mesh *mesh) {
    size_t held = (bytes->size - RECORDS_AT) / RECORD_SIZE, likely = 0;
    if (held == mesh->count)
        return false;
    Box box = mesh_box(mesh);
    double size = box_diagonal(box);
    double farthest = vec_length(box_centre(box)) + 1000 * size;
    for (size_t i = mesh->count; i < held; i++) {
        Triangle t = triangle_at(bytes, i);
        likely += triangle_is_within(&t, farthest) && triangle_area(&t) > NEGLIGIBLE * size * size;
    }
    return 2 * likely > held - mesh->count;
}

/* Two files joined end to end, of which a reader that trusts the count would see only the first. */
static bool tail_is_another_stl(const Bytes *bytes, size_t count) {
    size_t used = RECORDS_AT + count * RECORD_SIZE, rest = bytes->size - used;
    size_t stated = rest > RECORDS_AT ? integer_at(bytes->data + used + COUNT_AT) : 0;
    return stated > 0 && stated <= (rest - RECORDS_AT) / RECORD_SIZE;
}

static bool find_count(const Bytes *bytes, size_t *count, SrError *error) {
    if (bytes->size < RECORDS_AT)
        return FAIL(error, "%zu bytes are too few for a mesh: the file is cut short, or is not one",
                    bytes->size);
    size_t stated = integer_at(bytes->data + COUNT_AT);
    size_t held = (bytes->size - RECORDS_AT) / RECORD_SIZE;
    bool whole = (bytes->size - RECORDS_AT) % RECORD_SIZE == 0;
    if (stated > held && stated > MAX_TRIANGLES)
        return FAIL(error,
                    "not an STL, OBJ or 3MF mesh: as a binary STL it would have an impossible "
                    "count of %zu triangles in %zu bytes",
                    stated, bytes->size);
    if (stated > held)
        return FAIL(error,
                    "the file is cut short: its header counts %zu triangles, and it holds %zu",
                    stated, held);
    if (stated == 0 && held > 0 && !whole)
        return FAIL(error, "its header counts no triangles, and what follows is not a whole number "
                           "of them: the file is cut short, or is not a mesh");
    /* A program that writes to a pipe cannot go back to fill in the count. */
    *count = stated ? stated : held;
    return true;
}

bool stl_binary_parse(const Bytes *bytes, Mesh *mesh, SrError *error) {
    size_t count;
    if (!find_count(bytes, &count, error) || !mesh_make_room(mesh, count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        Triangle t = triangle_at(bytes, i);
        if (!triangle_is_within(&t, MAX_COORDINATE))
            return FAIL(error, "triangle %zu has a coordinate that is %s", i,
                        triangle_is_within(&t, INFINITY) ? "infinite or impossibly large"
                                                         : "not a number (NaN)");
        mesh->items[mesh->count++] = t;
    }
    if (tail_is_another_stl(bytes, count))
        return FAIL(error, "a second binary STL follows the first; export them as one mesh");
    if (tail_holds_triangles(bytes, mesh))
        return FAIL(error, "its header counts %zu triangles, but more follow; export it again",
                    count);
    return true;
}
