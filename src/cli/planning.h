/* What plan and check have in common. */
#ifndef CLI_PLANNING_H
#define CLI_PLANNING_H

#include "session.h"

extern const char *const PLANNING_OUTPUTS[];
extern const char PLANNING_EXITS[];

/* Plans, writes whichever outputs were asked for, and returns the exit code. */
int planning_run(Session *session);

#endif
