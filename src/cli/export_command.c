#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "session.h"
#include "suppremove/export.h"

/* NULL if the name does not say. */
static const char *format_of_name(const char *path) {
    static const char *const FORMATS[][2] = {
        {".apt", "apt"},  {".cl", "apt"},      {".cls", "apt"},   {".ngc", "gcode"},
        {".nc", "gcode"}, {".gcode", "gcode"}, {".tap", "gcode"}, {".csv", "csv"}};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < sizeof FORMATS / sizeof *FORMATS; i++)
        if (strcasecmp(extension, FORMATS[i][0]) == 0)
            return FORMATS[i][1];
    return NULL;
}

static bool read_options(Session *session, SrExporter *exporter) {
    const char *output = session->outputs.output;
    if (!output)
        return fail(&session->error, "no output was named; add -o FILE");
    if (!session_flag(session, "format")) {
        if (!format_of_name(output))
            return fail(&session->error, "add --format apt, gcode or csv");
        sr_exporter_set(exporter, "format", format_of_name(output), NULL);
    }
    for (int i = 0; sr_export_setting(i); i++) {
        const char *name = sr_export_setting(i)->name, *value = session_flag(session, name);
        if (value && !sr_exporter_set(exporter, name, value, &session->error))
            return false;
    }
    return true;
}

static bool write_program(Session *session, SrExporter *exporter) {
    if (!read_options(session, exporter) || !session_begin(session) ||
        session_load_plan(session) != SR_VALID)
        return false;
    const char *stand_in = staging_open(session->outputs.output, &session->error);
    return stand_in &&
           sr_exporter_write(exporter, session->plan, stand_in, &session->observer,
                             &session->error) &&
           session_commit(session);
}

static int run(Session *session) {
    SrExporter *exporter = sr_exporter_create();
    bool written = write_program(session, exporter);
    if (written) {
        int runs = (int)sr_exporter_number(exporter, "runs");
        say(&session->console, "%.0f points in %d run%s, within %.3g mm of the plan.",
            sr_exporter_number(exporter, "points"), COUNTED(runs),
            sr_exporter_number(exporter, "tolerance"));
        say(&session->console, "Cycle time: about %.1f min, stops included.",
            sr_exporter_number(exporter, "cycle_seconds") / 60);
        session_say_outputs(session);
    }
    sr_exporter_free(exporter);
    return written ? EXIT_SUCCESS : EXIT_CANNOT_RUN;
}

const Command EXPORT_COMMAND = {
    .name = "export",
    .synopsis = "PLAN.json --format apt|gcode|csv [options] -o FILE",
    .summary = "Write a saved plan for a machine: APT, G-code or CSV",
    .details = "Verifies the plan, and writes its motion with the moves to and from each stop. "
               "G-code is for a 3-axis mill if the plan is, and otherwise for an A/C table in "
               "tool-centre-point mode. The program pauses between rounds for clearing, and where "
               "the part has to be secured. Cutting "
               "forces, falling pieces and the machine's own body are not checked.",
    .exits = "0: written. 2: could not run, as when the plan is not valid or the format cannot "
             "express it, and no output was created or changed.",
    .operand = "the plan",
    .settings = (const char *const[]){"threads", "output", NULL},
    .library_flag = sr_export_setting,
    .run = run,
};
