/* A slicer's project keeps its modifiers, support enforcers and blockers among the model's own
 * triangles, and says which they are in a settings file. PrusaSlicer names ranges of an object's
 * triangles; Bambu Studio and OrcaSlicer name its components. */
#include <string.h>

#include "input/mesh/threemf_model.h"

typedef struct {
    Model *model;
    ModelObject *object; /* the one being described, or NULL */
    Span volume;         /* of the model's faces */
} Settings;

/* Leaving a negative volume out would fill in a hole that the printed part has. */
static bool judge(const char *kind, bool *printed, SrError *error) {
    *printed = !strcasestr(kind, "modifier") && !strcasestr(kind, "support");
    return !strcasestr(kind, "negative") ||
           FAIL(error, "the slicer has yet to subtract a negative volume; export it as STL");
}

static bool read_volume(Settings *settings, const Element *element, SrError *error) {
    int first, last;
    if (!xml_index(element, "firstid", &first, error) ||
        !xml_index(element, "lastid", &last, error))
        return false;
    Span faces = settings->object->faces;
    if (first <= last && (size_t)last < faces.count)
        settings->volume = (Span){faces.first + first, (size_t)(last - first) + 1};
    return true;
}

static bool read_volume_type(Settings *settings, const Element *element, SrError *error) {
    const char *key = xml_attribute(element, "key"), *kind = xml_attribute(element, "value");
    bool printed = true;
    if (key && kind && strcmp(key, "volume_type") == 0 && !judge(kind, &printed, error))
        return false;
    for (size_t i = 0; !printed && i < settings->volume.count; i++)
        settings->model->faces.items[settings->volume.first + i].left_out = true;
    return true;
}

static bool read_part(Settings *settings, const Element *element, SrError *error) {
    const char *kind = xml_attribute(element, "subtype");
    bool printed = true;
    int id;
    if (!xml_index(element, "id", &id, error) || (kind && !judge(kind, &printed, error)))
        return false;
    Span components = settings->object->components;
    for (size_t i = 0; !printed && i < components.count; i++) {
        Placement *component = &settings->model->components.items[components.first + i];
        component->left_out |= component->key.id == id;
    }
    return true;
}

static bool read_element(void *context, const Element *element, SrError *error) {
    Settings *settings = context;
    Model *model = settings->model;
    if (element->depth <= 2)
        settings->volume = (Span){0};
    if (element->depth == 1) {
        ObjectKey key = {.entry = model->root};
        bool is_object = strcmp(element->name, "object") == 0;
        if (is_object && !xml_index(element, "id", &key.id, error))
            return false;
        settings->object = is_object ? threemf_find_object(model, key) : NULL;
    }
    if (!settings->object)
        return true;
    if (strcmp(element->name, "volume") == 0)
        return read_volume(settings, element, error);
    if (strcmp(element->name, "metadata") == 0)
        return read_volume_type(settings, element, error);
    return strcmp(element->name, "part") != 0 || read_part(settings, element, error);
}

bool threemf_read_slicer_settings(Model *model, SrError *error) {
    static const char *const FILES[] = {"Metadata/Slic3r_PE_model.config",
                                        "Metadata/model_settings.config"};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        Settings settings = {.model = model};
        long entry = package_find(&model->package, FILES[i]);
        if (entry >= 0 && !package_read_xml(&model->package, entry, read_element, &settings, error))
            return false;
    }
    return true;
}
