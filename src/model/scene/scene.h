/* The supports and their features, found from the meshes.
 *
 * Stages read a Scene's members, and change them only through the functions here.
 * Those keep the owners, the rounds, the features and the world's hierarchy in step. */
#ifndef SCENE_SCENE_H
#define SCENE_SCENE_H

#include "model/scene/features.h"
#include "model/scene/raft.h"

typedef struct {
    Ints triangles; /* ascending */
    Features features;
    int origin;    /* the support of the input that it is, or is a piece of */
    bool is_piece; /* its surface is open at seams */
    bool cut_off;  /* it comes away at seams, from pieces of the same origin that stay longer */
} Support;

typedef struct {
    double contact_tolerance, reach;
    RaftDef raft;
} SceneDef;

/* It points into itself, so it may not be moved. */
typedef struct {
    const Inputs *inputs;
    World world;
    const Mesh *mesh; /* the supports': the input's, or `refined` */
    Mesh refined;     /* the input's triangles keep their numbers, as one fragment of each */
    Ints source;      /* for each triangle past those, the one that it is a fragment of */
    Ints owner;       /* for each triangle, its support; NONE for the raft */
    ARRAY(Support) supports;
    Ints last_round; /* for each support; STANDING until it has one */
    RimDef rims;
    bool part_on_plate; /* within the contact tolerance, so that the plate cannot be lifted away */
    bool part_is_held; /* it really touches the plate or a fixture, and not only through supports */
} Scene;

void scene_build(Scene *scene, const Inputs *inputs, const SceneDef *def, Monitor *monitor);
void scene_free(Scene *scene);

/* Makes `round` the last in which these supports stand. */
void scene_remove(Scene *scene, const Ints *supports, int round);

/* Takes back the scene_remove of supports that were to come off whole. */
void scene_restore(Scene *scene, const Ints *supports);

/* Adds what a round leaves standing to the obstacles of the later ones. */
void scene_leave_stubs(Scene *scene, const Mesh *stubs, int round);

/* Takes the triangles of each group from `whole`, as a piece that comes off in `round`, and returns
 * the pieces. The groups are used up. What is left of `whole` keeps its old features until
 * scene_regroup. */
Ints scene_divide(Scene *scene, int whole, Ints *groups, size_t count, int round);

/* Takes back the last scene_divide of `whole`, or its scene_remove if `pieces` holds only it. */
void scene_undo(Scene *scene, int whole, const Ints *pieces);

/* What is left of divided supports may have fallen apart. Makes each part a support, the first
 * keeping the number, and finds their features. */
void scene_regroup(Scene *scene, const Ints *remainders);

/* A part of one of the supports' triangles. */
typedef struct {
    Triangle triangle;
    int source;
} TriangleFragment;

typedef ARRAY(TriangleFragment) TriangleFragments;

/* Replaces triangles with their fragments, which are listed together. The first of each takes its
 * number, and the others go at the end of the mesh. Returns the number of each. */
Ints scene_refine(Scene *scene, const TriangleFragments *fragments);

/* As mesh_components, over the supports' mesh. */
int scene_components(Scene *scene, double gap, const int *zone, int *component_of);

/* Whether the owners, the supports' triangles and the world agree. For assertions and tests. */
bool scene_is_consistent(const Scene *scene);

static inline bool scene_stands(const Scene *scene, int support) {
    return scene->last_round.items[support] == STANDING;
}

/* The supports that the cutter may enter while it cuts `support`, which comes first. */
Ints scene_own_supports(const Scene *scene, int support);

#endif
