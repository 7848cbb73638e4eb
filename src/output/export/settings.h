/* The export's options by name: their help, ranges and defaults. Call these in the C locale. */
#ifndef EXPORT_SETTINGS_H
#define EXPORT_SETTINGS_H

#include "base/error.h"
#include "suppremove/export.h"

SrExportOptions export_options_default(void);

/* NULL past the last one. */
const SrSetting *export_setting(int index);

/* Empty for a switch, and for a setting that is off. */
void export_setting_text(const SrExportOptions *options, const char *name, char *text, size_t size);

bool export_options_set(SrExportOptions *options, const char *name, const char *value,
                        SrError *error);
bool export_options_check(const SrExportOptions *options, SrError *error);

#endif
