#include "input/mesh/foreign.h"

#include <string.h>

#include "base/array.h"

#define EXPORT ", not a mesh that can be read; export it as STL, OBJ or 3MF"
#define WEB_PAGE "an HTML page, not a mesh; download the file itself"

static const struct {
    const char *opening, *kind;
} SIGNATURES[] = {
    {"version https://git-lfs", "a Git LFS pointer, not the mesh itself; run `git lfs pull`"},
    {"/annex/objects/", "a git-annex pointer, not the mesh itself; run `git annex get`"},
    {"<!doctype html", WEB_PAGE},
    {"<html", WEB_PAGE},
    {"<", "an XML or HTML document" EXPORT},
    {"{", "JSON, not a mesh"},
    {"ISO-10303-21", "a STEP file" EXPORT},
    {"ply\n", "a PLY file" EXPORT},
    {"ply\r", "a PLY file" EXPORT},
    {"glTF", "a glTF file" EXPORT},
    {"Kaydara FBX", "an FBX file" EXPORT},
    {"; generated", "G-code" EXPORT},
    {"%PDF", "a PDF document, not a mesh"},
    {"\x89PNG", "a PNG picture, not a mesh"},
    {"\xff\xd8\xff", "a JPEG picture, not a mesh"},
    {"\x1f\x8b", "compressed with gzip; unpack it first"},
    {"\xfd\x37zXZ", "compressed with xz; unpack it first"},
    {"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"},
    {"7z\xbc\xaf", "a 7-Zip archive; unpack it first"},
    {"Rar!", "a RAR archive; unpack it first"},
};

const char *foreign_kind(const Bytes *bytes) {
    const char *start = bytes->data + strspn(bytes->data, " \t\r\n");
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++)
        if (strncasecmp(start, SIGNATURES[i].opening, strlen(SIGNATURES[i].opening)) == 0)
            return SIGNATURES[i].kind;
    return NULL;
}
