/* G-code as LinuxCNC reads it: for a 3-axis mill in each set-up's frame, or for an A/C table in
 * tool-centre-point mode, where X, Y and Z are the tip in the part's frame. */
#include "output/export/formats.h"

/* Seconds. An inverse-time feed has to be finite. */
static const double SHORTEST_BLOCK = 0.001;

typedef struct {
    FILE *out;
    const Program *program;
    const SrExportOptions *options;
    Remarks comments, messages;
    bool rotary;
    double c;    /* degrees, as last written but not wrapped */
    double feed; /* in force; 0 if none is */
} Writer;

static void write_c(Writer *writer, double angle, bool always) {
    int decimals = writer->program->angle_decimals;
    double unit = pow(10, decimals), ticks = round(degrees(angle) * unit), c = ticks / unit;
    if (!writer->options->trunnion.c_wrapped)
        write_number(writer->out, " C", c, decimals);
    else if (always || c != writer->c) /* the sign is the direction, even that of a zero */
        write_number(writer->out, c < writer->c ? " C-" : " C",
                     (ticks - 360 * unit * floor(ticks / (360 * unit))) / unit, decimals);
    writer->c = c;
}

static Vec3 tip_on_machine(const Writer *writer, const Run *run, const Block *block) {
    if (run->frame == NONE)
        return block->pose.tip;
    return quat_rotate(writer->program->frames.items[run->frame], block->pose.tip);
}

static void write_block(Writer *writer, const Run *run, const Block *block) {
    const Program *program = writer->program;
    Vec3 tip = tip_on_machine(writer, run, block);
    write_number(writer->out, block->rapid ? "G0 X" : "G1 X", tip.x, program->length_decimals);
    write_number(writer->out, " Y", tip.y, program->length_decimals);
    write_number(writer->out, " Z", tip.z, program->length_decimals);
    if (writer->rotary) {
        write_number(writer->out, " A", degrees(block->attitude.a), program->angle_decimals);
        write_c(writer, block->attitude.c, block == run->blocks.items);
    }
    /* Inverse time, in every block, is the one feed that means the same for lengths and angles. */
    double feed = writer->rotary ? 60 / greater(block->seconds, SHORTEST_BLOCK)
                                 : program_feed(program, block);
    if (!block->rapid && (writer->rotary || feed != writer->feed)) {
        write_number(writer->out, " F", feed, feed < 1 ? 8 : 3);
        writer->feed = feed;
    }
    fputc('\n', writer->out);
}

static void switch_tcp(const Writer *writer, bool on) {
    double code = writer->options->trunnion.tcp_codes[!on];
    if (writer->rotary && code > 0)
        fprintf(writer->out, "M%.0f\n", code);
}

static void park(const Writer *writer) {
    if (isnan(writer->options->park_z))
        return;
    write_number(writer->out, "G53 G0 Z", writer->options->park_z, 4);
    fputc('\n', writer->out);
}

/* An operator cannot touch off during a pause, so each set-up has an offset of its own. */
static const char *work_offset(const Program *program, const Run *run) {
    static const char *const CODES[WORK_OFFSETS] = {"G54", "G55",   "G56",   "G57",  "G58",
                                                    "G59", "G59.1", "G59.2", "G59.3"};
    return CODES[run->frame != NONE && program->frames.count <= WORK_OFFSETS ? run->frame : 0];
}

static void write_stops(const Writer *writer, const Run *run) {
    const Program *program = writer->program;
    bool first = run == program->runs.items;
    if (run->clears) {
        remark(&writer->messages, "Clear away the loose supports");
        fputs("M0\n", writer->out);
    }
    if (run->secures) {
        remark(&writer->messages, SECURE_THE_PART);
        fputs("M0\n", writer->out);
    }
    if (first || run->clears)
        remark(&writer->comments, "Round %d", run->round);
    if (run->new_frame) {
        remark_on_frame(&writer->comments, program, run);
        remark(&writer->messages, "Fixture the part for set-up %d, at %s", run->setup,
               work_offset(program, run));
        fputs(first ? "" : "M0\n", writer->out);
    }
    if (first || run->new_frame)
        fprintf(writer->out, "%s\n", work_offset(program, run));
    if (run->loads_tool)
        fprintf(writer->out, "T%d M6\nG43 H%d\n", run->tool + 1, run->tool + 1);
}

/* The tool may be anywhere above the work, so it finds the station's height before it crosses. */
static void write_motion(Writer *writer, const Run *run) {
    FILE *out = writer->out;
    switch_tcp(writer, true);
    write_number(out, "G0 Z", tip_on_machine(writer, run, run->blocks.items).z,
                 writer->program->length_decimals);
    fputc('\n', out);
    write_block(writer, run, run->blocks.items);
    fprintf(out, "S%.0f M3\n%s", writer->options->feeds.spindle, writer->rotary ? "G93\n" : "");
    writer->feed = 0;
    for (size_t i = 1; i < run->blocks.count; i++)
        write_block(writer, run, &run->blocks.items[i]);
    fputs(writer->rotary ? "G94\nM5\n" : "M5\n", out);
    switch_tcp(writer, false);
    park(writer);
}

void write_gcode(FILE *out, const Program *program) {
    Writer writer = {out,
                     program,
                     program->options,
                     {out, "(", ")"},
                     {out, "(MSG, ", ")"},
                     .rotary = program->kinematics->rotary};
    fputs("%\n", out);
    remark_on_program(&writer.comments, program);
    if (writer.rotary) {
        remark(&writer.comments, "A and C table in tool-centre-point mode, %s directions",
               program->options->trunnion.conventional ? "conventional" : "xyzac-trt-kins");
        remark(&writer.comments, "Start with the table level, at A0");
    }
    remark(&writer.comments, "Start with the tool above the work");
    /* G61, because blending would cut the corners that the plan was checked with. */
    fputs("G17 G21 G40 G61 G80 G90 G94 G97\nG92.2\n", out);
    switch_tcp(&writer, false);
    park(&writer);
    FOR_EACH (const Run, run, &program->runs) {
        write_stops(&writer, run);
        write_motion(&writer, run);
    }
    fputs("M2\n%\n", out);
}
