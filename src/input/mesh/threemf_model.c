/* One model file of a 3MF package, by the core specification and the production extension. */
#include <string.h>

#include "input/mesh/threemf_model.h"
#include "input/text/input_limits.h"
#include "input/text/scanner.h"
#include "input/text/units.h"

typedef struct {
    Model *model;
    long entry;
    char *prefix; /* of the core elements, with its colon: nearly always empty */
    double scale; /* from this file's unit to the root's */
    bool in_object;
    size_t first_vertex; /* of the current object */
} Reading;

static bool is(const char *text, const char *other) {
    return text && strcmp(text, other) == 0;
}

/* These extensions leave the shape to the triangles. */
static bool is_understood(const char *namespace) {
    return strstr(namespace, "/production/") || strstr(namespace, "/material/") ||
           strstr(namespace, "/trianglesets/") || strstr(namespace, "/core/");
}

static bool check_extension(const Element *root, Word prefix, SrError *error) {
    for (const char **pair = root->attributes; *pair; pair += 2) {
        const char *declared = xml_local_name(pair[0]);
        if (strncmp(pair[0], "xmlns:", 6) == 0 && strlen(declared) == prefix.length &&
            memcmp(declared, prefix.start, prefix.length) == 0 && !is_understood(pair[1])) {
            const char *known_part = strstr(pair[1], "3dmanufacturing/");
            return FAIL(error, "it needs the 3MF extension \"%s\"; export it as plain triangles",
                        string_excerpt(known_part ? known_part : pair[1]).text);
        }
    }
    return true;
}

static bool read_root(Reading *reading, const Element *element, SrError *error) {
    const char *local = xml_local_name(element->name);
    if (!is(local, "model"))
        return FAIL(error, "this is not a 3MF model");
    reading->prefix = string_copy(element->name);
    reading->prefix[local - element->name] = 0;

    Model *model = reading->model;
    const char *name = xml_attribute(element, "unit");
    double unit = name ? unit_named(name) : model->unit;
    if (name && unit == 0)
        return FAIL(error, "unknown unit \"%s\"", string_excerpt(name).text);
    if (reading->entry == model->root)
        model->unit = unit;
    reading->scale = unit / model->unit;

    const char *required = xml_attribute(element, "requiredextensions");
    Scanner scanner = scanner_start(required ? required : "");
    for (Word prefix = scan_word(&scanner); prefix.length > 0; prefix = scan_word(&scanner))
        if (!check_extension(element, prefix, error))
            return false;
    return true;
}

static bool check_object_count(const Model *model, SrError *error) {
    return model->objects.count + model->components.count + model->build.count < MAX_OBJECTS ||
           FAIL(error, "it has more than the limit of %d objects and components", MAX_OBJECTS);
}

static bool read_object(Reading *reading, const Element *element, SrError *error) {
    Model *model = reading->model;
    ModelObject object = {.key.entry = reading->entry,
                          .faces.first = model->faces.count,
                          .components.first = model->components.count};
    const char *type = xml_attribute(element, "type");
    if (is(type, "model") || is(type, "surface"))
        object.type = TYPE_MODEL;
    else if (is(type, "support") || is(type, "solidsupport"))
        object.type = TYPE_SUPPORT;
    else if (is(type, "other"))
        object.type = TYPE_NOT_PRINTED;
    else if (type)
        return FAIL(error, "unknown object type \"%s\"", string_excerpt(type).text);
    if (!xml_index(element, "id", &object.key.id, error) || !check_object_count(model, error))
        return false;
    PUSH(&model->objects, object);
    reading->in_object = true;
    reading->first_vertex = model->vertices.count;
    return true;
}

/* `text` must hold `count` numbers and no more. */
static bool read_numbers(const char *text, double *numbers, int count, const char *name,
                         SrError *error) {
    Scanner scanner = scanner_start(text ? text : "");
    int found = 0;
    for (Word word = scan_word(&scanner); word.length > 0; word = scan_word(&scanner), found++)
        if (found < count && !word_to_coordinate(word, &numbers[found], error))
            return false;
    return found == count || FAIL(error, "\"%s\" holds %d numbers, not %d", name, found, count);
}

static bool read_vertex(Reading *reading, const Element *element, SrError *error) {
    static const char *const AXES[] = {"x", "y", "z"};
    double at[3] = {0};
    for (int k = 0; k < 3; k++)
        if (!read_numbers(xml_attribute(element, AXES[k]), &at[k], 1, AXES[k], error))
            return false;
    if (reading->model->vertices.count >= MAX_VERTICES)
        return FAIL(error, "it has more than the limit of %d vertices", MAX_VERTICES);
    PUSH(&reading->model->vertices, vec_scale(vec(at[0], at[1], at[2]), reading->scale));
    return true;
}

static bool read_face(Reading *reading, const Element *element, SrError *error) {
    static const char *const CORNERS[] = {"v1", "v2", "v3"};
    Model *model = reading->model;
    size_t own_vertices = model->vertices.count - reading->first_vertex;
    Face face = {0};
    for (int k = 0; k < 3; k++) {
        if (!xml_index(element, CORNERS[k], &face.vertex[k], error))
            return false;
        if ((size_t)face.vertex[k] >= own_vertices)
            return FAIL(error, "a triangle names vertex %d, and its object has %zu", face.vertex[k],
                        own_vertices);
        face.vertex[k] += (int)reading->first_vertex;
    }
    if (model->faces.count >= MAX_TRIANGLES)
        return FAIL(error, "it has more than the limit of %d triangles", MAX_TRIANGLES);
    PUSH(&model->faces, face);
    LAST(&model->objects).faces.count++;
    return true;
}

static bool read_placement(Reading *reading, const Element *element, Placements *placements,
                           SrError *error) {
    Placement placement = {.key.entry = reading->entry, .transform = affine_identity()};
    for (const char **pair = element->attributes; *pair; pair += 2) {
        if (!is(xml_local_name(pair[0]), "path") || !*pair[1])
            continue;
        placement.key.entry = package_find(&reading->model->package, pair[1]);
        if (placement.key.entry < 0)
            return FAIL(error, "the archive lacks %s", string_excerpt(pair[1]).text);
    }
    const char *transform = xml_attribute(element, "transform");
    if (transform && *transform) {
        double m[12] = {0};
        if (!read_numbers(transform, m, 12, "transform", error))
            return false;
        placement.transform = (Affine){{{m[0], m[1], m[2]}, {m[3], m[4], m[5]}, {m[6], m[7], m[8]}},
                                       vec_scale(vec(m[9], m[10], m[11]), reading->scale)};
    }
    if (!xml_index(element, "objectid", &placement.key.id, error) ||
        !check_object_count(reading->model, error))
        return false;
    PUSH(placements, placement);
    return true;
}

static bool read_in_object(Reading *reading, const Element *element, const char *name,
                           SrError *error) {
    if (is(name, "triangle"))
        return read_face(reading, element, error);
    if (is(name, "vertex"))
        return read_vertex(reading, element, error);
    if (is(name, "component")) {
        LAST(&reading->model->objects).components.count++;
        return read_placement(reading, element, &reading->model->components, error);
    }
    const char *local = xml_local_name(element->name);
    if (is(local, "beamlattice") || is(local, "booleanshape"))
        return FAIL(error, "an object is a <%s>; export it as plain triangles", local);
    return true;
}

static bool read_element(void *context, const Element *element, SrError *error) {
    enum { OBJECT_DEPTH = 2 }; /* <model><resources><object>, and <model><build><item> */
    Reading *reading = context;
    if (element->depth == 0)
        return read_root(reading, element, error);
    size_t prefix_length = strlen(reading->prefix);
    bool is_core = strncmp(element->name, reading->prefix, prefix_length) == 0;
    const char *name = is_core ? element->name + prefix_length : "";
    if (element->depth > OBJECT_DEPTH)
        return !reading->in_object || read_in_object(reading, element, name, error);
    reading->in_object = false;
    if (is(name, "object"))
        return read_object(reading, element, error);
    const char *printable = xml_attribute(element, "printable");
    if (is(name, "item") && reading->entry == reading->model->root && !is(printable, "0") &&
        !is(printable, "false"))
        return read_placement(reading, element, &reading->model->build, error);
    return true;
}

bool threemf_read_model(Model *model, long entry, SrError *error) {
    Reading reading = {.model = model, .entry = entry};
    bool ok = package_read_xml(&model->package, entry, read_element, &reading, error);
    free(reading.prefix);
    return ok;
}

static int by_key(const void *a, const void *b) {
    ObjectKey left = ((const ModelObject *)a)->key, right = ((const ModelObject *)b)->key;
    return left.entry != right.entry ? (left.entry < right.entry ? -1 : 1) : left.id - right.id;
}

bool threemf_index_objects(Model *model, SrError *error) {
    ModelObject *objects = model->objects.items;
    if (model->objects.count == 0)
        return FAIL(error, "the file holds no triangles");
    qsort(objects, model->objects.count, sizeof *objects, by_key);
    for (size_t i = 1; i < model->objects.count; i++)
        if (by_key(&objects[i - 1], &objects[i]) == 0)
            return FAIL(error, "two objects have the id %d", objects[i].key.id);
    return true;
}

ModelObject *threemf_find_object(const Model *model, ObjectKey key) {
    ModelObject wanted = {.key = key};
    return bsearch(&wanted, model->objects.items, model->objects.count, sizeof wanted, by_key);
}
