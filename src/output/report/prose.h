/* Text for people: built piece by piece, with numbers that read the same in every locale. */
#ifndef REPORT_PROSE_H
#define REPORT_PROSE_H

#include "base/array.h"

/* Ends in a null character, which `count` leaves out, once anything has been added. */
typedef ARRAY(char) Prose;

__attribute__((format(printf, 2, 3))) void prose_add(Prose *prose, const char *format, ...);

/* To at most `decimals` places, without trailing zeros. */
void prose_add_number(Prose *prose, double value, int decimals);

/* A user's text as valid UTF-8 on one line. What is not a printable character becomes U+FFFD. */
void prose_add_name(Prose *prose, const char *name);

/* Hands the text, which may be empty, to the caller to free. */
__attribute__((returns_nonnull)) char *prose_finish(Prose *prose);

static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

#endif
