/* Numbers and remarks, as every format writes them. */
#ifndef EXPORT_WORDS_H
#define EXPORT_WORDS_H

#include <stdio.h>

#include "output/export/program.h"

/* Writes `before`, then the number with a decimal point, no exponent and no needless zeros. */
void write_number(FILE *out, const char *before, double value, int decimals);

/* The same for three numbers, with commas between them. */
void write_vector(FILE *out, const char *before, Vec3 vector, int decimals);

/* The tip and the tool's axis in the part's frame, with commas between. */
void write_location(FILE *out, const char *before, const Program *program, const Block *block);

/* How a format sets off a line of text for people. */
typedef struct {
    FILE *out;
    const char *open, *close;
} Remarks;

/* Only letters, digits and plain punctuation get through, so no name can end a comment or continue
 * a line. A format must start with words of its own, since some first words are commands. */
__attribute__((format(printf, 2, 3))) void remark(const Remarks *remarks, const char *format, ...);

/* What the program is, and what the operator should know before running it. */
void remark_on_program(const Remarks *remarks, const Program *program);

/* What the operator does at the stop that the plan marks `secure_part`. */
#define SECURE_THE_PART "Secure the part where it stands: the next cuts free it"

/* How the part lies in a run's set-up. */
void remark_on_frame(const Remarks *remarks, const Program *program, const Run *run);

#endif
