/* 3MF, on libzip and Expat. lib3mf 1.8, the version that distributions carry, refuses a whole file
 * for one degenerate triangle or for Bambu Studio's metadata, and sets no limit on unpacking. */
#include "input/mesh/threemf_model.h"

#include <string.h>

#include "input/mesh/formats.h"
#include "input/text/input_limits.h"

static bool read_relationship(void *context, const Element *element, SrError *error) {
    (void)error;
    Model *model = context;
    const char *type = xml_attribute(element, "Type"), *target = xml_attribute(element, "Target");
    const char *last_word = type ? strrchr(type, '/') : NULL;
    if (model->root < 0 && target && last_word && strcmp(last_word, "/3dmodel") == 0)
        model->root = package_find(&model->package, target);
    return true;
}

static bool find_root(Model *model, SrError *error) {
    long links = package_find(&model->package, "_rels/.rels");
    if (links >= 0 && !package_read_xml(&model->package, links, read_relationship, model, error))
        return false;
    if (model->root < 0)
        model->root = package_find(&model->package, "3D/3dmodel.model");
    return model->root >= 0 || FAIL(error, "this zip archive holds no 3MF model; unpack it first");
}

/* The root, and every file that a placement leads to. Reading one may add placements. */
static bool read_model_files(Model *model, SrError *error) {
    bool *seen = ALLOCATE(bool, (size_t)zip_get_num_entries(model->package.archive, 0));
    seen[model->root] = true;
    bool ok = threemf_read_model(model, model->root, error);
    const Placements *lists[] = {&model->build, &model->components};
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; ok && i < lists[list]->count; i++) {
            long entry = lists[list]->items[i].key.entry;
            ok = seen[entry] || threemf_read_model(model, entry, error);
            seen[entry] = true;
        }
    free(seen);
    return ok;
}

/* Adds to `whole` what `placement` expands to. A few components that repeat each other can stand
 * for billions of triangles, so each object is counted once, before any is placed. */
static bool count_into(const Model *model, ModelObject *whole, const Placement *placement,
                       int depth, SrError *error) {
    ModelObject *object = threemf_find_object(model, placement->key);
    if (!object)
        return FAIL(error, "it places object %d, which it does not hold", placement->key.id);
    if (depth + object->height > MAX_COMPONENT_DEPTH)
        return FAIL(error, "its components hold themselves, or nest deeper than the limit of %d",
                    MAX_COMPONENT_DEPTH);
    if (object->placements == 0) {
        ModelObject counted = *object;
        counted.triangles = object->faces.count;
        counted.placements = 1;
        for (size_t i = 0; i < object->components.count; i++)
            if (!count_into(model, &counted, &model->components.items[object->components.first + i],
                            depth + 1, error))
                return false;
        *object = counted;
    }
    whole->triangles += object->triangles;
    whole->placements += object->placements;
    whole->height = object->height < whole->height ? whole->height : object->height + 1;
    return (whole->triangles <= MAX_TRIANGLES && whole->placements <= MAX_TRIANGLES) ||
           FAIL(error, "its components come to more than the limit of %d triangles", MAX_TRIANGLES);
}

static Vec3 apply_to_direction(const Affine *map, Vec3 v) {
    return vec_step(vec_step(vec_scale(map->axis[0], v.x), map->axis[1], v.y), map->axis[2], v.z);
}

static Vec3 apply(const Affine *map, Vec3 point) {
    return vec_add(apply_to_direction(map, point), map->origin);
}

static Affine compose(const Affine *outer, const Affine *inner) {
    Affine both = {.origin = apply(outer, inner->origin)};
    for (int k = 0; k < 3; k++)
        both.axis[k] = apply_to_direction(outer, inner->axis[k]);
    return both;
}

static bool add_faces(const Model *model, Span faces, const Affine *map, Mesh *mesh,
                      SrError *error) {
    bool mirrored = vec_dot(vec_cross(map->axis[0], map->axis[1]), map->axis[2]) < 0;
    if (!mesh_make_room(mesh, faces.count, error))
        return false;
    for (size_t i = 0; i < faces.count; i++) {
        const Face *face = &model->faces.items[faces.first + i];
        if (face->left_out)
            continue;
        Triangle t;
        for (int k = 0; k < 3; k++)
            t.v[mirrored ? (3 - k) % 3 : k] = apply(map, model->vertices.items[face->vertex[k]]);
        if (!triangle_is_within(&t, MAX_COORDINATE))
            return FAIL(error, "a transform takes a vertex past the limit of %g", MAX_COORDINATE);
        mesh->items[mesh->count++] = t;
    }
    return true;
}

/* An object that states no type takes that of the one which holds it. */
static bool place(const Model *model, const Placement *placement, const Affine *outer,
                  ObjectType outer_type, MeshFile *file, SrError *error) {
    const ModelObject *object = threemf_find_object(model, placement->key);
    ObjectType type = object->type == TYPE_UNSTATED ? outer_type : object->type;
    if (placement->left_out)
        return true;
    Affine map = compose(outer, &placement->transform);
    Mesh *mesh = type == TYPE_SUPPORT ? &file->support : &file->model;
    bool ok = type == TYPE_NOT_PRINTED || add_faces(model, object->faces, &map, mesh, error);
    for (size_t i = 0; ok && i < object->components.count; i++)
        ok = place(model, &model->components.items[object->components.first + i], &map, type, file,
                   error);
    return ok;
}

static bool place_build(const Model *model, MeshFile *file, SrError *error) {
    if (model->build.count == 0)
        return FAIL(error, "its <build> places no object to be printed");
    ModelObject whole = {0};
    FOR_EACH (const Placement, item, &model->build)
        if (!count_into(model, &whole, item, 0, error))
            return false;
    Affine identity = affine_identity();
    FOR_EACH (const Placement, item, &model->build)
        if (!place(model, item, &identity, TYPE_MODEL, file, error))
            return false;
    return true;
}

bool threemf_parse(const Bytes *bytes, MeshFile *file, SrError *error) {
    Model model = {.root = -1, .unit = 1};
    if (!package_open(&model.package, bytes, error))
        return false;
    bool ok = find_root(&model, error) && read_model_files(&model, error) &&
              threemf_index_objects(&model, error) && threemf_read_slicer_settings(&model, error) &&
              place_build(&model, file, error);
    file->unit = model.unit;
    package_close(&model.package);
    RELEASE(&model.vertices);
    RELEASE(&model.faces);
    RELEASE(&model.objects);
    RELEASE(&model.components);
    RELEASE(&model.build);
    return ok;
}
