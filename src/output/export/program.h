/* A plan as a machine runs it, before any format's words: runs from the station and back. */
#ifndef EXPORT_PROGRAM_H
#define EXPORT_PROGRAM_H

#include "input/assemble/inputs.h"
#include "output/export/follow.h"
#include "suppremove/export.h"

typedef struct {
    int round, tool, setup;
    /* What happens at the station before the run. The first run loads a tool and may state a frame,
     * but nothing is cleared or moved. */
    bool clears, secures, loads_tool, new_frame;
    int frame;     /* NONE unless the part is fixtured anew for each set-up */
    Blocks blocks; /* the first and the last are at the station */
} Run;

typedef struct {
    const Plan *plan;
    const Inputs *inputs;
    const SrExportOptions *options;
    const Kinematics *kinematics;
    Box scene;
    double tolerance;                    /* mm */
    int length_decimals, angle_decimals; /* enough for rounding to fit the tolerance; degrees */
    Quats frames;                        /* each turns the part so that the tool's axis is +Z */
    ARRAY(Run) runs;
} Program;

/* Borrows its arguments. Free the program whether or not this succeeds. */
bool program_build(Program *program, const Plan *plan, const Inputs *inputs, const Options *planned,
                   const SrExportOptions *options, SrError *error);
void program_free(Program *program);

/* In mm per minute; for a rapid, the rate that the estimate assumes. */
double program_feed(const Program *program, const Block *block);

SrExported program_totals(const Program *program);

#endif
