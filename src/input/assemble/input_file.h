/* The record of the files that were read. */
#ifndef ASSEMBLE_INPUT_FILE_H
#define ASSEMBLE_INPUT_FILE_H

#include "base/array.h"

/* `role` is a string literal: the name of its option. */
typedef struct {
    const char *role;
    char *path; /* as given; for a stock tool, its name */
    char sha256[65];
} InputFile;

typedef ARRAY(InputFile) InputFiles;

#endif
