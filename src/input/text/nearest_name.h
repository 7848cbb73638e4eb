/* What to suggest for a misspelt name. */
#ifndef TEXT_NEAREST_NAME_H
#define TEXT_NEAREST_NAME_H

#include <stddef.h>

/* `word` itself if it is among `names`, else the one most like it, or NULL if none is at all. */
const char *nearest_name(const char *word, const char *const *names, size_t count);

typedef struct {
    char text[640];
} NameList;

/* "a, b and c" */
NameList name_list(const char *const *names, size_t count);

#endif
