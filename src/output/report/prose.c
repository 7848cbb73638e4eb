#include "output/report/prose.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

void prose_add(Prose *prose, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    RESERVE(prose, prose->count + length + 1);
    va_start(arguments, format);
    vsnprintf(prose->items + prose->count, (size_t)length + 1, format, arguments);
    va_end(arguments);
    prose->count += length;
}

void prose_add_number(Prose *prose, double value, int decimals) {
    double unit = pow(10, decimals), scaled = round(fabs(value) * unit);
    double fraction = fmod(scaled, unit);
    prose_add(prose, "%s%.0f", value < 0 && scaled > 0 ? "-" : "", floor(scaled / unit));
    if (!(fraction > 0))
        return;
    for (; fmod(fraction, 10) == 0; decimals--)
        fraction /= 10;
    prose_add(prose, ".%0*.0f", decimals, fraction);
}

/* Excludes the controls, the surrogates, and the two code points that XML forbids besides. */
static bool is_printable(uint32_t code) {
    return code >= 0x20 && !(code >= 0x7F && code < 0xA0) && !(code >= 0xD800 && code < 0xE000) &&
           code != 0xFFFE && code != 0xFFFF && code <= 0x10FFFF;
}

/* The number of bytes in the printable character at `bytes`, or 0 if there is none. */
static int printable_length(const unsigned char *bytes) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80)
        return is_printable(bytes[0]);
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return 0;
    int length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return code >= least[length] && is_printable(code) ? length : 0;
}

void prose_add_name(Prose *prose, const char *name) {
    while (*name) {
        int length = printable_length((const unsigned char *)name);
        if (length)
            prose_add(prose, "%.*s", length, name);
        else
            prose_add(prose, "\xEF\xBF\xBD");
        name += length ? length : 1;
    }
}

char *prose_finish(Prose *prose) {
    char *text = prose->items ? prose->items : string_copy("");
    *prose = (Prose){0};
    return text;
}
