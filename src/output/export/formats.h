/* The writers, one for each format. They leave write errors on the stream. */
#ifndef EXPORT_FORMATS_H
#define EXPORT_FORMATS_H

#include "output/export/words.h"

/* G54 to G59.3. */
enum { WORK_OFFSETS = 9 };

void write_apt(FILE *out, const Program *program);
void write_gcode(FILE *out, const Program *program);
void write_csv(FILE *out, const Program *program);

#endif
