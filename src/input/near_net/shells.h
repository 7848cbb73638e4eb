/* The separate bodies in a mesh, as whoever made it meant them: a hairline crack does not part one,
 * and two that meet flush, sharing vertices, edges or faces, stay two. */
#ifndef NEAR_NET_SHELLS_H
#define NEAR_NET_SHELLS_H

#include "base/mesh.h"

typedef struct {
    Box box;
    double area;
    double volume;  /* whatever the winding; next to none for sheets */
    Ints triangles; /* in file order */
} Shell;

typedef ARRAY(Shell) Shells;

/* In order of first appearance. */
Shells shells_find(const Mesh *mesh);
void shells_free(Shells *shells);

/* A slab's thickness, or a rod's radius. */
static inline double shell_thickness(const Shell *shell) {
    return shell->area > 0 ? 2 * shell->volume / shell->area : 0;
}

#endif
