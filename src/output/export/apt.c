/* APT cutter-location source, in the part's frame. */
#include "output/export/formats.h"

static void write_stops(const Remarks *remarks, const Program *program, const Run *run) {
    FILE *out = remarks->out;
    bool first = run == program->runs.items;
    if (run->clears)
        remark(remarks, "Clear away the loose supports");
    if (run->secures)
        remark(remarks, SECURE_THE_PART);
    if (run->new_frame)
        remark_on_frame(remarks, program, run);
    if (run->clears || run->secures || (run->new_frame && !first))
        fputs("STOP\n", out);
    if (first || run->clears)
        remark(remarks, "Round %d", run->round);
    if (run->loads_tool) {
        fprintf(out, "LOADTL/%d\n", run->tool + 1);
        write_number(out, "CUTTER/", program->plan->tools.items[run->tool].cutter_diameter, 4);
        fputc('\n', out);
    }
    /* FROM states a position without a move: the part was turned, and the tool did not travel. */
    if (first || run->new_frame) {
        write_location(out, "FROM/", program, run->blocks.items);
        fputc('\n', out);
    }
}

static void write_motion(FILE *out, const Program *program, const Run *run) {
    double feed = 0;
    write_number(out, "SPINDL/RPM,", program->options->feeds.spindle, 1);
    fputs(",CLW\n", out);
    FOR_EACH (const Block, block, &run->blocks) {
        if (block->rapid) {
            fputs("RAPID\n", out);
        } else if (program_feed(program, block) != feed) {
            write_number(out, "FEDRAT/MMPM,", program_feed(program, block), 3);
            fputc('\n', out);
        }
        feed = block->rapid ? 0 : program_feed(program, block);
        write_location(out, "GOTO/", program, block);
        fputc('\n', out);
    }
    fputs("SPINDL/OFF\n", out);
}

void write_apt(FILE *out, const Program *program) {
    Remarks remarks = {out, "PPRINT ", ""};
    fputs("PARTNO SUPPORT REMOVAL\nUNITS/MM\nMULTAX/ON\n", out);
    remark_on_program(&remarks, program);
    FOR_EACH (const Run, run, &program->runs) {
        write_stops(&remarks, program, run);
        write_motion(out, program, run);
    }
    fputs("END\nFINI\n", out);
}
