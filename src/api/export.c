#include "output/export/export.h"

#include <string.h>

#include "api/call.h"
#include "api/handle.h"
#include "output/export/settings.h"

SrExportOptions sr_default_export_options(void) {
    return export_options_default();
}

const SrSetting *sr_export_setting(int index) {
    return export_setting(index);
}

void sr_export_setting_default(const char *name, char *text, size_t size) {
    Call call = call_begin(1, NULL);
    SrExportOptions options = export_options_default();
    export_setting_text(&options, name, text, size);
    call_end(&call);
}

bool sr_export_set(SrExportOptions *options, const char *name, const char *value, SrError *error) {
    Call call = call_begin(1, NULL);
    bool set = export_options_set(options, name, value, error);
    call_end(&call);
    return set;
}

bool sr_export(const SrPlan *plan, const SrExportOptions *options, const char *path,
               SrExported *exported, const SrObserver *observer, SrError *error) {
    Call call = call_begin(1, observer);
    ExportSource source = {&plan->plan, &plan->inputs, &plan->options};
    bool written = export_plan(source, options, path, exported, &call.monitor, error);
    call_end(&call);
    return written;
}

SrExporter *sr_exporter_create(void) {
    SrExporter *exporter = ALLOCATE(SrExporter, 1);
    exporter->options = export_options_default();
    return exporter;
}

void sr_exporter_free(SrExporter *exporter) {
    free(exporter);
}

bool sr_exporter_set(SrExporter *exporter, const char *name, const char *value, SrError *error) {
    return sr_export_set(&exporter->options, name, value, error);
}

bool sr_exporter_write(SrExporter *exporter, const SrPlan *plan, const char *path,
                       const SrObserver *observer, SrError *error) {
    return sr_export(plan, &exporter->options, path, &exporter->last, observer, error);
}

double sr_exporter_number(const SrExporter *exporter, const char *name) {
    const SrExported *last = &exporter->last;
    return strcmp(name, "points") == 0          ? (double)last->points
           : strcmp(name, "runs") == 0          ? last->runs
           : strcmp(name, "tolerance") == 0     ? last->tolerance
           : strcmp(name, "cycle_seconds") == 0 ? last->cycle_seconds
                                                : NAN;
}
