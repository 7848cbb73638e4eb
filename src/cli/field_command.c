#include <stdlib.h>
#include <string.h>

#include "session.h"

/* A job file's output is usually its plan, which a field should not replace. */
static bool check_output(Session *session) {
    const char *path = session->outputs.output, *extension = path ? strrchr(path, '.') : NULL;
    return session_flag(session, "output") || (extension && strcmp(extension, ".vti") == 0) ||
           fail(&session->error, "-o FIELD.vti is missing");
}

static int run(Session *session) {
    if (!check_output(session) || !session_begin(session))
        return EXIT_CANNOT_RUN;
    const char *stand_in = staging_open(session->outputs.output, &session->error);
    if (!stand_in ||
        !sr_job_write_field(session->job, stand_in, &session->observer, &session->error) ||
        !session_commit(session))
        return EXIT_CANNOT_RUN;
    session_say_outputs(session);
    return EXIT_SUCCESS;
}

const Command FIELD_COMMAND = {
    .name = "field",
    .synopsis = "--part FILE --supports FILE [options] -o FIELD.vti",
    .summary = "Write where the tool can touch the print, for ParaView",
    .details = "Writes the projected contact field as VTK image data: for each voxel of the "
               "scene's box, the number of orientations in which the first tool, with its tip "
               "there, just touches the print. With --measure inaccessibility it writes, for each "
               "voxel of support, the least overlap of any tool with the part, plate and fixtures. "
               "It takes the options of plan, so that one job "
               "serves both; those about cuts and tours have no effect.",
    .exits = "0: the field was written. 2: could not run, and no output was created or changed.",
    .takes_job = true,
    .settings = (const char *const[]){"output", "stats", NULL},
    .run = run,
};
