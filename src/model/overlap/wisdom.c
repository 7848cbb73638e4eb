#include "model/overlap/wisdom.h"

#include <fftw3.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/outfile.h"

/* By the XDG base directory specification, which ignores relative paths. */
static bool wisdom_path(char path[PATH_MAX]) {
    const char *cache = getenv("XDG_CACHE_HOME"), *below = "";
    if (!cache || cache[0] != '/') {
        cache = getenv("HOME");
        below = "/.cache";
    }
    return cache && cache[0] == '/' &&
           snprintf(path, PATH_MAX, "%s%s/suppremove/fftwf-wisdom", cache, below) < PATH_MAX;
}

static void make_folders_above(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
}

void wisdom_load(void) {
    char path[PATH_MAX];
    if (wisdom_path(path))
        fftwf_import_wisdom_from_filename(path);
}

void wisdom_save(void) {
    char path[PATH_MAX];
    if (!wisdom_path(path))
        return;
    make_folders_above(path);
    wisdom_load();
    OutFile file;
    if (!outfile_open(&file, path, NULL))
        return;
    fftwf_export_wisdom_to_file(file.stream);
    outfile_commit(&file, NULL);
}
