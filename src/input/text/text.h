/* Text as editors save it, turned into UTF-8. Errors give the cause and leave the file's name to
 * the caller. */
#ifndef TEXT_TEXT_H
#define TEXT_TEXT_H

#include "input/text/bytes.h"

/* Drops a byte-order mark, and converts UTF-16 and UTF-32, marked or not. Anything else stays as it
 * is. Fails on a zero byte, which no text holds. */
bool text_decode(Bytes *bytes, SrError *error);

/* Whether the first few hundred bytes read as text in one of those encodings. */
bool text_is_likely(const Bytes *bytes);

/* The first byte that is not part of a UTF-8 character, or NULL. */
const char *text_find_invalid(const char *text);

typedef struct {
    size_t line, column; /* from 1; columns count characters */
} TextPlace;

/* Where `at` is in `text`. Lines end with LF, CRLF or CR. */
TextPlace text_place(const char *text, const char *at);

/* A piece of a file that is safe to print in a message: short, and ASCII. */
typedef struct {
    char text[44];
} Excerpt;

Excerpt string_excerpt(const char *text);
Excerpt text_excerpt(const char *start, size_t length);

#endif
