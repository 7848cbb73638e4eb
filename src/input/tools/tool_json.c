#include "input/tools/tool_json.h"

#include <stdio.h>
#include <string.h>

#include "input/text/input_limits.h"
#include "input/text/json_file.h"
#include "input/text/text.h"
#include "input/text/units.h"
#include "input/tools/tool_shape.h"

#define LEAST_SIZE STATED_ROUNDING
#define GREATEST_SIZE 2000.0

enum { BALL, FLAT, BULL_NOSE, LOLLIPOP };

typedef struct {
    ToolShape shape;
    double unit;
    SrError *error;
} Reading;

static const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool check_object(const cJSON *object, const char *const *keys, size_t count,
                         SrError *error) {
    return cJSON_IsObject(object) ? json_check_keys(object, keys, count, error)
                                  : FAIL(error, "expected an object, in braces");
}

/* In millimetres. */
static bool read_size(const Reading *reading, const cJSON *object, const char *key, double *size) {
    const cJSON *value = member(object, key);
    if (!value)
        return FAIL(reading->error, "\"%s\" is missing", key);
    if (!cJSON_IsNumber(value))
        return FAIL(reading->error, "\"%s\" must be a number, with no quotes or unit", key);
    *size = value->valuedouble * reading->unit;
    return (*size >= LEAST_SIZE && *size <= GREATEST_SIZE) ||
           FAIL(reading->error, "\"%s\" must be from %g to %g mm, not %g", key, LEAST_SIZE,
                GREATEST_SIZE, *size);
}

static bool read_optional_size(const Reading *reading, const cJSON *object, const char *key,
                               double *size) {
    return !member(object, key) || read_size(reading, object, key, size);
}

/* Leaves `choice` as it is if the key is absent. */
static bool read_choice(const cJSON *object, const char *key, const char *const *names,
                        size_t count, int *choice, SrError *error) {
    if (!member(object, key))
        return true;
    const char *text = cJSON_GetStringValue(member(object, key));
    const char *nearest = text ? nearest_name(text, names, count) : NULL;
    if (!nearest)
        return FAIL(error, "\"%s\" must be one of %s", key, name_list(names, count).text);
    if (strcmp(nearest, text) != 0)
        return FAIL(error, "unknown %s \"%s\"; did you mean \"%s\"?", key,
                    string_excerpt(text).text, nearest);
    for (size_t i = 0; i < count; i++)
        *choice = names[i] == nearest ? (int)i : *choice;
    return true;
}

static bool read_cutter(Reading *reading, const cJSON *cutter) {
    static const char *const KEYS[] = {"shape", "diameter", "length", "corner_radius"};
    static const char *const SHAPES[] = {"ball", "flat", "bull-nose", "lollipop"};
    SrError *error = reading->error;
    ToolShape *shape = &reading->shape;
    int kind = -1;
    double diameter;
    if (!check_object(cutter, KEYS, COUNT_OF(KEYS), error) ||
        !read_choice(cutter, "shape", SHAPES, COUNT_OF(SHAPES), &kind, error) ||
        !read_size(reading, cutter, "diameter", &diameter))
        return false;
    if (kind < 0)
        return FAIL(error, "\"shape\" is missing");
    if (kind != BULL_NOSE && member(cutter, "corner_radius"))
        return FAIL(error, "only a bull-nose has a \"corner_radius\"");
    if (kind == LOLLIPOP && member(cutter, "length"))
        return FAIL(error, "a lollipop has no \"length\": it cuts with the whole of its ball");
    shape->radius = diameter / 2;
    shape->lollipop = kind == LOLLIPOP;
    shape->corner_radius = kind == FLAT ? 0 : shape->radius;
    if (kind == BULL_NOSE && !read_size(reading, cutter, "corner_radius", &shape->corner_radius))
        return false;
    if (shape->corner_radius > shape->radius)
        return FAIL(error, "\"corner_radius\" may be at most half the diameter");
    shape->flute_length = greater(DEFAULT_CUTTER_LENGTH, shape->corner_radius);
    return read_optional_size(reading, cutter, "length", &shape->flute_length) &&
           (shape->flute_length >= shape->corner_radius ||
            FAIL(error, "\"length\" must take in the rounded end, %g mm", shape->corner_radius));
}

static bool read_segment(Reading *reading, const cJSON *segment) {
    static const char *const KEYS[] = {"diameter", "top_diameter", "length"};
    double length, bottom;
    if (!check_object(segment, KEYS, COUNT_OF(KEYS), reading->error) ||
        !read_size(reading, segment, "diameter", &bottom) ||
        !read_size(reading, segment, "length", &length))
        return false;
    double top = bottom;
    if (!read_optional_size(reading, segment, "top_diameter", &top))
        return false;
    PUSH(&reading->shape.segments, (ToolSegment){length, bottom / 2, top / 2});
    return true;
}

/* One segment, or a list of them. */
static bool read_section(Reading *reading, const cJSON *section) {
    SrError *error = reading->error;
    if (!cJSON_IsArray(section))
        return read_segment(reading, section) ||
               FAIL(error, "in \"%s\": %s", section->string, error->message);
    if (cJSON_GetArraySize(section) > MAX_TOOL_SEGMENTS)
        return FAIL(error, "\"%s\" has more than the limit of %d segments", section->string,
                    MAX_TOOL_SEGMENTS);
    int number = 1;
    for (const cJSON *segment = section->child; segment; segment = segment->next, number++)
        if (!read_segment(reading, segment))
            return FAIL(error, "in segment %d of \"%s\": %s", number, section->string,
                        error->message);
    return true;
}

static bool read_heading(Reading *reading, const cJSON *root) {
    static const char *const TEXTS[] = {"name", "description", "$schema"};
    static const char *const UNITS[] = {"mm", "inch"};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
        if (member(root, TEXTS[i]) && !cJSON_IsString(member(root, TEXTS[i])))
            return FAIL(reading->error, "\"%s\" must be text, in quotes", TEXTS[i]);
    int units = 0;
    bool ok = read_choice(root, "units", UNITS, COUNT_OF(UNITS), &units, reading->error);
    reading->unit = unit_named(UNITS[units]);
    return ok;
}

static bool read_tool(Reading *reading, const cJSON *root) {
    static const char *const KEYS[] = {"name", "description", "units",  "cutter",
                                       "neck", "shank",       "holder", "$schema"};
    static const char *const SECTIONS[] = {"neck", "shank", "holder"};
    SrError *error = reading->error;
    if (!check_object(root, KEYS, COUNT_OF(KEYS), error) || !read_heading(reading, root))
        return false;
    if (!member(root, "cutter"))
        return FAIL(error, "\"cutter\" is missing");
    if (!read_cutter(reading, member(root, "cutter")))
        return FAIL(error, "in \"cutter\": %s", error->message);
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++)
        if (member(root, SECTIONS[i]) && !read_section(reading, member(root, SECTIONS[i])))
            return false;
    const ToolShape *shape = &reading->shape;
    if (shape->segments.count == 0)
        return FAIL(error, "nothing holds the cutter: give a \"neck\", \"shank\" or \"holder\"");
    return !shape->lollipop || shape->segments.items[0].bottom_radius < shape->radius ||
           FAIL(error, "a lollipop's \"neck\" must be narrower than its ball");
}

bool tool_json_is_likely(const Bytes *bytes) {
    /* Blanks, and what byte-order marks and wide characters add to the first one. */
    static const char SKIPPED[] = " \t\r\n\xef\xbb\xbf\xfe\xff";
    size_t at = 0;
    while (at < bytes->size && memchr(SKIPPED, bytes->data[at], sizeof SKIPPED))
        at++;
    return at < bytes->size && strchr("{[/", bytes->data[at]) && text_is_likely(bytes);
}

bool tool_json_parse(InputTool *tool, const Bytes *bytes, const char *name, SrError *error) {
    *tool = (InputTool){0};
    cJSON *root = json_file_parse(bytes->data, bytes->size, name, error);
    if (!root)
        return false;
    SrError cause;
    Reading reading = {.error = &cause};
    bool ok = read_tool(&reading, root) || FAIL(error, "%s: %s", name, cause.message);
    if (ok) {
        const char *own_name = cJSON_GetStringValue(member(root, "name"));
        tool->name = own_name && *own_name ? string_copy(own_name) : NULL;
        tool->cutter_length = tool_shape_cutter_length(&reading.shape);
        tool_shape_mesh(&reading.shape, &tool->mesh);
    }
    RELEASE(&reading.shape.segments);
    cJSON_Delete(root);
    return ok;
}
