#include "input/options/escape.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "input/text/text.h"

enum { ESCAPE_LENGTH = sizeof "\\xNN" - 1 };

cJSON *json_escaped(const char *name) {
    char *text = ALLOCATE(char, ESCAPE_LENGTH *strlen(name) + 1), *end = text;
    for (const char *invalid; (invalid = text_find_invalid(name)); name = invalid + 1) {
        end = mempcpy(end, name, invalid - name);
        end += snprintf(end, ESCAPE_LENGTH + 1, "\\x%02X", (unsigned char)*invalid);
    }
    memcpy(end, name, strlen(name) + 1);
    cJSON *string = cJSON_CreateString(text);
    free(text);
    return string;
}

/* ASCII is never escaped, so the first digit is 8 or more. */
static bool is_escape(const char *text) {
    return text[0] == '\\' && text[1] == 'x' && text[2] && strchr("89ABCDEF", text[2]) &&
           isxdigit((unsigned char)text[3]);
}

const char *unescaped(Strings *pool, const char *text) {
    char *name = strings_add(pool, "%s", text), *end = name;
    while (*text) {
        if (is_escape(text)) {
            *end++ = (char)strtol((char[]){text[2], text[3], 0}, NULL, 16);
            text += ESCAPE_LENGTH;
        } else {
            *end++ = *text++;
        }
    }
    *end = 0;
    return name;
}
