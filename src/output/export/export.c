#include "output/export/export.h"

#include "base/outfile.h"
#include "output/export/formats.h"
#include "output/export/settings.h"

static bool check_tools_spin(const Plan *plan, SrError *error) {
    FOR_EACH (const PlanRound, round, &plan->rounds)
        FOR_EACH (const Move, move, &round->moves)
            if (!plan->tools.items[move->tool].spins)
                return FAIL(error,
                            "the tool %s is not a solid of revolution, so it cannot spin, and APT "
                            "and G-code have no word for its roll; --format csv holds whole poses",
                            plan->tools.items[move->tool].name);
    return true;
}

static void warn(const Program *program, Monitor *monitor) {
    const Plan *plan = program->plan;
    int left = 0, touched = 0;
    FOR_EACH (const PlanSupport, support, &plan->supports) {
        left += support->round == NONE;
        touched += support->round != NONE && !support->severed && !support->milled;
    }
    if (plan->plate_assumed)
        monitor_note(monitor, SR_NOTE_WARNING,
                     "the build plate was assumed, as a slab a little wider than the print; before "
                     "running this, plan with the real one (--plate) and its clamps (--fixture)");
    else if (program->inputs->plate.count == 0 && program->inputs->fixtures.count == 0)
        monitor_note(
            monitor, SR_NOTE_WARNING,
            "the plan has no plate and no fixture, so it does not avoid what holds the part");
    if (left > 0)
        monitor_note(monitor, SR_NOTE_WARNING, "the plan leaves %d of %zu supports on the part",
                     left, plan->supports.count);
    if (touched > 0)
        monitor_note(monitor, SR_NOTE_WARNING,
                     "the plan touches %d of %zu supports without cutting through; break those off "
                     "at the pause, since later rounds take them to be gone",
                     touched, plan->supports.count);
    if (program->options->format == SR_FORMAT_GCODE && program->frames.count > WORK_OFFSETS)
        monitor_note(
            monitor, SR_NOTE_WARNING,
            "%zu set-ups outnumber the %d work offsets, so all use G54: every fixture must "
            "hold the part's origin at the same point. --indexed needs only one",
            program->frames.count, WORK_OFFSETS);
}

static bool write_file(const Program *program, const char *path, SrError *error) {
    static void (*const WRITERS[])(FILE *, const Program *) = {
        [SR_FORMAT_APT] = write_apt, [SR_FORMAT_GCODE] = write_gcode, [SR_FORMAT_CSV] = write_csv};
    OutFile file;
    if (!outfile_open(&file, path, error))
        return false;
    WRITERS[program->options->format](file.stream, program);
    return outfile_commit(&file, error);
}

bool export_plan(ExportSource source, const SrExportOptions *options, const char *path,
                 SrExported *exported, Monitor *monitor, SrError *error) {
    if (!export_options_check(options, error))
        return false;
    if (source.plan->tools.count != (size_t)source.inputs->tool_count)
        return FAIL(error, "the plan's \"tools\" do not describe each of its tools");
    if (options->format != SR_FORMAT_CSV && !check_tools_spin(source.plan, error))
        return false;
    Program program;
    bool ok = program_build(&program, source.plan, source.inputs, source.planned, options, error);
    if (ok && program.runs.count == 0)
        ok = FAIL(error, "the plan removes no support, so there is nothing to export");
    ok = ok && write_file(&program, path, error);
    if (ok)
        warn(&program, monitor);
    if (ok && exported)
        *exported = program_totals(&program);
    program_free(&program);
    return ok;
}
