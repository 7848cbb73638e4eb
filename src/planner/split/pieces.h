/* Turns a graph's choice into supports of their own, with their cuts planned. */
#ifndef SPLIT_PIECES_H
#define SPLIT_PIECES_H

#include "planner/split/cut_graph.h"

typedef enum { PIECES_CUT_OFF, PIECES_OUT_OF_REACH, PIECES_TRAPPED } PiecesResult;

/* On success, appends the pieces to `leaving`, with the round as their last and their removals
 * ready. The graph's support keeps the rest. On failure nothing changes but the graph, which
 * learns why.
 */
PiecesResult pieces_cut_off(Scene *scene, CutGraph *graph, Removals *removals,
                            const PlanningContext *context, Ints *leaving);

#endif
