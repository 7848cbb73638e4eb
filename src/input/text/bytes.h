/* Whole files in memory. */
#ifndef TEXT_BYTES_H
#define TEXT_BYTES_H

#include "base/error.h"

/* `data[size]` is a zero that `size` does not count, so text can be scanned without a bound. */
typedef struct {
    char *data;
    size_t size;
} Bytes;

/* Reads a file or a pipe of at most `limit` bytes. The error names `path`. */
bool bytes_read(Bytes *bytes, const char *path, size_t limit, SrError *error);

Bytes bytes_copy(const void *data, size_t size);
void bytes_free(Bytes *bytes);

/* In lower-case hexadecimal. */
void bytes_sha256(const Bytes *bytes, char digest[65]);

#endif
