/* Writes a verified plan for a machine. */
#ifndef EXPORT_EXPORT_H
#define EXPORT_EXPORT_H

#include "output/export/program.h"

typedef struct {
    const Plan *plan;
    const Inputs *inputs;
    const Options *planned;
} ExportSource;

/* Call it in the C locale. `exported` may be NULL. */
bool export_plan(ExportSource source, const SrExportOptions *options, const char *path,
                 SrExported *exported, Monitor *monitor, SrError *error);

#endif
