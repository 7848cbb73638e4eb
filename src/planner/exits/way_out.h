/* A way for one loose piece out of the scene: a straight pull, a turn and a pull, or a roadmap
 * path. */
#ifndef EXITS_WAY_OUT_H
#define EXITS_WAY_OUT_H

#include "planner/exits/loose_piece.h"

typedef struct {
    LoosePiece *piece;
    const World *world;
    CollisionRules rules;
    Path openings; /* places that the tool came by, each with +Z turned the way that it left */
    Points pulls;  /* directions to try, the likeliest first */
    size_t likely_pulls;
    Ints blockers; /* the supports that stopped a pull */
} WayQuery;

/* The piece's support has `context->round` for its last. Borrows `piece`. */
WayQuery way_query_begin(LoosePiece *piece, const Removal *removal, const PlanningContext *context);
void way_query_end(WayQuery *query);

bool way_is_clear(WayQuery *query, const Path *way);

/* Each is empty on failure. */
Path way_by_pulling(WayQuery *query);
Path way_by_turning(WayQuery *query);
Path way_by_roadmap(WayQuery *query, int budget, Rng *rng);

#endif
