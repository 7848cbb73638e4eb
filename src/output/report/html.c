#include "output/report/html.h"

#include <nettle/base64.h>
#include <string.h>
#include <zlib.h>

#include "output/report/page_plan.h"
#include "output/report/page_shapes.h"

/* Deflated and in base 64. Besides saving room, that leaves no way for a name to act as markup. */
static void put_block(FILE *stream, const char *id, const void *bytes, size_t count) {
    uLongf size = compressBound(count);
    Bytef *deflated = ALLOCATE(Bytef, size);
    if (compress(deflated, &size, bytes, count) != Z_OK)
        abort(); /* only for want of memory */
    char *text = ALLOCATE(char, BASE64_ENCODE_RAW_LENGTH(size) + 1);
    base64_encode_raw(text, size, deflated);
    fprintf(stream, "<script type=\"application/octet-stream\" id=\"%s\">%s</script>\n", id, text);
    free(text);
    free(deflated);
}

void html_write(FILE *stream, const Plan *plan, const Inputs *inputs, const Options *options) {
    PageGrid grid = page_grid(inputs);
    char *json = page_plan(plan, inputs, options, grid);
    PackedBytes shapes = page_shapes(plan, inputs, grid);
    fputs((const char *)REPORT_PAGE_HEAD, stream);
    put_block(stream, "plan-data", json, strlen(json));
    put_block(stream, "shape-data", shapes.items, shapes.count);
    fputs((const char *)REPORT_PAGE_TAIL, stream);
    RELEASE(&shapes);
    free(json);
}
