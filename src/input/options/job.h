/* Settings gathered one at a time, from a job file and then from flags. */
#ifndef OPTIONS_JOB_H
#define OPTIONS_JOB_H

#include "base/error.h"
#include "base/strings.h"
#include "input/options/table.h"

typedef struct {
    Values values;
    Strings strings;
    /* What came from a job file, and gives way to flags. */
    bool inherited_tools, inherited_fixtures, inherited_supports;
    /* A tip or an axis that came before any tool, and the flag's name. */
    SrToolInput early_tool;
    const char *early_flag;
} Job;

Job job_start(void);
void job_free(Job *job);

/* Paths are taken relative to the file `source`, which is "" for a flag. The error gives the cause
 * and leaves the setting's name to the caller. */
bool job_set(Job *job, const Setting *setting, const char *text, const char *source,
             SrError *error);

/* Marks what has been set so far as giving way to what is set next. */
void job_inherit(Job *job);

#endif
