#include "input/mesh/package.h"

#include <ctype.h>
#include <expat.h>
#include <limits.h>
#include <string.h>

#include "base/array.h"
#include "input/text/input_limits.h"
#include "input/text/text.h"

enum { CHUNK = 1 << 16 };

bool package_open(Package *package, const Bytes *bytes, SrError *error) {
    zip_error_t fault;
    zip_error_init(&fault);
    zip_source_t *source = zip_source_buffer_create(bytes->data, bytes->size, 0, &fault);
    *package = (Package){source ? zip_open_from_source(source, ZIP_RDONLY, &fault) : NULL, 0};
    if (!package->archive) {
        zip_source_free(source);
        error_set(error, "this zip archive or 3MF is damaged or cut short (%s)",
                  zip_error_strerror(&fault));
    }
    zip_error_fini(&fault);
    return package->archive != NULL;
}

void package_close(Package *package) {
    zip_discard(package->archive);
    package->archive = NULL;
}

static void decode_percents(char *text) {
    for (const char *from = text; (*text = *from); text++, from++)
        if (*from == '%' && isxdigit((unsigned char)from[1]) && isxdigit((unsigned char)from[2])) {
            *text = (char)strtol((char[]){from[1], from[2], 0}, NULL, 16);
            from += 2;
        }
}

static long locate(const Package *package, const char *name) {
    long entry = zip_name_locate(package->archive, name, 0);
    return entry >= 0 ? entry : zip_name_locate(package->archive, name, ZIP_FL_NOCASE);
}

/* A path is a URI, and writers disagree on whether the entry's name is escaped like one. */
long package_find(const Package *package, const char *path) {
    char *name = string_copy(path + (*path == '/'));
    long entry = locate(package, name);
    if (entry < 0) {
        decode_percents(name);
        entry = locate(package, name);
    }
    free(name);
    return entry;
}

typedef struct {
    XML_Parser parser;
    ElementReader *reader;
    void *context;
    SrError *error;
    int depth;
    bool stopped;
} Stream;

static void stop(Stream *stream) {
    stream->stopped = true;
    XML_StopParser(stream->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes) {
    Stream *stream = data;
    Element element = {name, attributes, stream->depth++};
    if (stream->stopped)
        return;
    if (element.depth >= MAX_XML_DEPTH) {
        error_set(stream->error, "nested deeper than the limit of %d levels", MAX_XML_DEPTH);
        stop(stream);
    } else if (!stream->reader(stream->context, &element, stream->error)) {
        stop(stream);
    }
}

static void on_end(void *data, const char *name) {
    (void)name;
    ((Stream *)data)->depth--;
}

/* The standard forbids one, since its entities can expand without bound. */
static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    Stream *stream = data;
    error_set(stream->error, "a 3MF may not hold a DOCTYPE");
    stop(stream);
}

/* `left` is the size that the archive states, and that was checked against the limit. */
static bool pump(Stream *stream, zip_file_t *file, size_t left) {
    for (;;) {
        void *buffer = XML_GetBuffer(stream->parser, CHUNK);
        if (!buffer)
            return FAIL(stream->error, "there is not enough memory to read it");
        zip_int64_t got = zip_fread(file, buffer, CHUNK);
        if (got < 0)
            return FAIL(stream->error, "the archive is damaged (%s)", zip_file_strerror(file));
        if ((size_t)got > left)
            return FAIL(stream->error, "it unpacks to more than the archive states");
        left -= (size_t)got;
        if (XML_ParseBuffer(stream->parser, (int)got, got == 0) != XML_STATUS_OK)
            return stream->stopped ? false
                                   : FAIL(stream->error, "this is not valid XML (%s)",
                                          XML_ErrorString(XML_GetErrorCode(stream->parser)));
        if (got == 0)
            return true;
    }
}

bool package_read_xml(Package *package, long entry, ElementReader *reader, void *context,
                      SrError *error) {
    zip_stat_t status;
    if (zip_stat_index(package->archive, entry, 0, &status) != 0)
        return FAIL(error, "the archive is damaged (%s)", zip_strerror(package->archive));
    if (status.size > MAX_UNPACKED_BYTES - package->unpacked)
        return FAIL(error, "it unpacks to more than the limit of %zu MiB",
                    MAX_UNPACKED_BYTES >> 20);
    package->unpacked += status.size;
    Excerpt name = string_excerpt(status.name ? status.name : "");
    zip_file_t *file = zip_fopen_index(package->archive, entry, 0);
    if (!file)
        return FAIL(error, "%s cannot be unpacked (%s)", name.text, zip_strerror(package->archive));
    Stream stream = {XML_ParserCreate(NULL), reader, context, error, 0, false};
    XML_SetUserData(stream.parser, &stream);
    XML_SetElementHandler(stream.parser, on_start, on_end);
    XML_SetStartDoctypeDeclHandler(stream.parser, on_doctype);
    bool ok = pump(&stream, file, status.size) ||
              FAIL(error, "%s, line %lu: %s", name.text, XML_GetCurrentLineNumber(stream.parser),
                   error->message);
    XML_ParserFree(stream.parser);
    zip_fclose(file);
    return ok;
}

const char *xml_local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const Element *element, const char *name) {
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (strcmp(pair[0], name) == 0)
            return pair[1];
    return NULL;
}

bool xml_index(const Element *element, const char *name, int *index, SrError *error) {
    const char *text = xml_attribute(element, name);
    char *end = NULL;
    long value = text ? strtol(text, &end, 10) : -1;
    if (value < 0 || value > INT_MAX || end == text || end[strspn(end, " ")])
        return FAIL(error, "<%s> needs a whole number for \"%s\"",
                    string_excerpt(element->name).text, name);
    *index = (int)value;
    return true;
}
