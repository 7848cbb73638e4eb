#include "output/export/words.h"

#include <stdarg.h>
#include <string.h>

enum { LINE_LENGTH = 72 };

void write_number(FILE *out, const char *before, double value, int decimals) {
    char text[400]; /* room for any double */
    int length = snprintf(text, sizeof text, "%.*f", decimals, value);
    while (text[length - 1] == '0' && text[length - 2] != '.')
        text[--length] = '\0';
    fprintf(out, "%s%s", before, strcmp(text, "-0.0") == 0 ? "0.0" : text);
}

void write_vector(FILE *out, const char *before, Vec3 vector, int decimals) {
    for (int i = 0; i < 3; i++)
        write_number(out, i ? "," : before, vec_at(vector, i), decimals);
}

void write_location(FILE *out, const char *before, const Program *program, const Block *block) {
    write_vector(out, before, block->pose.tip, program->length_decimals);
    write_vector(out, ",", block->attitude.axis,
                 program->angle_decimals + 2); /* radians, not degrees */
}

void remark(const Remarks *remarks, const char *format, ...) {
    char text[LINE_LENGTH + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text - strlen(remarks->open) - strlen(remarks->close), format,
              arguments);
    va_end(arguments);
    for (char *c = text; *c; c++) {
        bool letter = (*c >= 'a' && *c <= 'z') || (*c >= 'A' && *c <= 'Z');
        if (!letter && !strchr("0123456789 .,:+-", *c))
            *c = '_';
    }
    fprintf(remarks->out, "%s%s%s\n", remarks->open, text, remarks->close);
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

void remark_on_program(const Remarks *remarks, const Program *program) {
    const Plan *plan = program->plan;
    remark(remarks, "Support removal, written by suppremove");
    FOR_EACH (const InputFile, file, &program->inputs->files)
        remark(remarks, "Input %s: %s", file->role, file_name(file->path));
    for (size_t i = 0; i < plan->tools.count; i++)
        remark(remarks, "Tool %zu, diameter %.4g, length %.4g: %s", i + 1,
               plan->tools.items[i].cutter_diameter, plan->tools.items[i].length,
               file_name(plan->tools.items[i].name));
    remark(remarks, "Millimetres. Within %.3g of the plan. About %.1f minutes.", program->tolerance,
           program_totals(program).cycle_seconds / 60);
    if (plan->plate_assumed)
        remark(remarks, "WARNING: the build plate was assumed, not given");
    if (plan->rules != ALL_RULES)
        remark(remarks, "WARNING: plan predates the checks of stubs, ways out, holding");
    if (plan->verdict != SR_REMOVABLE)
        remark(remarks, "WARNING: some supports stay on the part");
}

void remark_on_frame(const Remarks *remarks, const Program *program, const Run *run) {
    Quat to_part = quat_inverse(program->frames.items[run->frame]);
    remark(remarks, "Set-up %d: the origin is that of the part", run->setup);
    for (int i = 0; i < 3; i++) {
        /* Adding zero turns -0 into 0. */
        Vec3 along = vec_scale(quat_rotate(to_part, vec_unit_axis(i)), 1e9);
        remark(remarks, "Machine %c in the part: %.9f %.9f %.9f", "XYZ"[i],
               round(along.x) / 1e9 + 0.0, round(along.y) / 1e9 + 0.0, round(along.z) / 1e9 + 0.0);
    }
}
