#include "output/export/settings.h"

#include <stdio.h>
#include <string.h>

#include "base/words.h"
#include "input/options/value.h"
#include "output/export/cycle_time.h"

typedef enum { FORMAT, SWITCH, NUMBER, OPTIONAL_NUMBER, RANGE, RANGE_ABOUT_ZERO, M_CODES } Kind;

typedef struct {
    SrSetting about;
    Kind kind;
    size_t offset;
    double low, high;
} ExportSetting;

#define AT(member) offsetof(SrExportOptions, member)

static const char FORMATS[] = "apt|gcode|csv";
static const char MOTION[] = "Motion", FEEDS[] = "Feeds and speeds", TABLE[] = "A/C table (G-code)",
                  ESTIMATE[] = "Cycle time";

/* clang-format off */
static const ExportSetting EXPORT_SETTINGS[] = {
    {{"format", FORMATS, "APT cutter-location data, G-code for LinuxCNC, or a table of points. "
      "Without it, the output's extension decides", MOTION}, FORMAT, AT(format), 0, SR_FORMAT_CSV},
    {{"tolerance", "PART", "How far any point of the tool may stray from the plan, as a part of its "
      "clearance", MOTION}, NUMBER, AT(tolerance), 0.001, 0.9},
    {{"indexed", NULL, "Reach a 3-axis plan's set-ups by tilting the table (3+2), not by fixturing "
      "the part anew", MOTION}, SWITCH, AT(indexed), 0, 0},
    {{"rapid-travel", NULL, "Travel between cuts at rapid. Only for a machine whose rapids are "
      "straight", MOTION}, SWITCH, AT(rapid_travel), 0, 0},
    {{"park-z", "MM", "G-code: go to this machine Z (G53) before every stop", MOTION},
     OPTIONAL_NUMBER, AT(park_z), -1e5, 1e5},

    {{"feed", "MM/MIN", "For cuts", FEEDS}, NUMBER, AT(feeds.cut), 0.1, 1e6},
    {{"retract-feed", "MM/MIN", "Out of a cut", FEEDS}, NUMBER, AT(feeds.retract), 0.1, 1e6},
    {{"travel-feed", "MM/MIN", "Between cuts", FEEDS}, NUMBER, AT(feeds.travel), 0.1, 1e6},
    {{"rotary-feed", "DEG/MIN", "The fastest that a rotary axis is to turn", FEEDS},
     NUMBER, AT(feeds.rotary), 1, 1e6},
    {{"spindle", "RPM", "The spindle's speed", FEEDS}, NUMBER, AT(feeds.spindle), 1, 1e6},

    {{"a-range", "MIN,MAX", "The travel of A in degrees, which must include 0", TABLE},
     RANGE_ABOUT_ZERO, AT(trunnion.a_range), -180, 180},
    {{"c-range", "MIN,MAX", "The travel of C in degrees", TABLE},
     RANGE, AT(trunnion.c_range), -1e6, 1e6},
    {{"c-wrapped", NULL, "C is a WRAPPED_ROTARY axis: 0 to 360, signed for the direction", TABLE},
     SWITCH, AT(trunnion.c_wrapped), 0, 0},
    {{"conventional-directions", NULL, "A and C count as in ISO 841, against xyzac-trt-kins' own "
      "default", TABLE}, SWITCH, AT(trunnion.conventional), 0, 0},
    {{"tcp-codes", "ON,OFF", "The M codes that switch tool-centre-point mode, such as 428,429. "
      "Without them it must be on already", TABLE}, M_CODES, AT(trunnion.tcp_codes), 0, 999},

    {{"rapid-rate", "MM/MIN", "The speed of the machine's rapids", ESTIMATE},
     NUMBER, AT(feeds.rapid), 0.1, 1e6},
    {{"tool-change-time", "SECONDS", "Allowed for each tool change", ESTIMATE},
     NUMBER, AT(feeds.tool_change), 0, 1e6},
    {{"setup-time", "SECONDS", "Allowed for each change of set-up", ESTIMATE},
     NUMBER, AT(feeds.setup_change), 0, 1e6},
    {{"clearing-time", "SECONDS", "Allowed for each pause, to clear or to secure the part", ESTIMATE},
     NUMBER, AT(feeds.clearing), 0, 1e6},
};
/* clang-format on */

SrExportOptions export_options_default(void) {
    return (SrExportOptions){.format = SR_FORMAT_APT,
                             .feeds = feeds_default(),
                             .tolerance = 0.25,
                             .park_z = NAN,
                             .trunnion = {.a_range = {-120, 120}, .c_range = {-36000, 36000}}};
}

const SrSetting *export_setting(int index) {
    return index >= 0 && index < (int)COUNT_OF(EXPORT_SETTINGS) ? &EXPORT_SETTINGS[index].about
                                                                : NULL;
}

static const ExportSetting *named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(EXPORT_SETTINGS); i++)
        if (strcmp(EXPORT_SETTINGS[i].about.name, name) == 0)
            return &EXPORT_SETTINGS[i];
    return NULL;
}

static void *field_of(const ExportSetting *setting, const SrExportOptions *options) {
    return (char *)options + setting->offset;
}

static int number_count(const ExportSetting *setting) {
    return setting->kind >= RANGE ? 2 : setting->kind >= NUMBER;
}

void export_setting_text(const SrExportOptions *options, const char *name, char *text,
                         size_t size) {
    const ExportSetting *setting = named(name);
    const double *numbers = setting && number_count(setting) ? field_of(setting, options) : NULL;
    if (!numbers || isnan(numbers[0]) || (setting->kind == M_CODES && numbers[0] == 0))
        snprintf(text, size, "%s", "");
    else if (number_count(setting) == 1)
        snprintf(text, size, "%g", numbers[0]);
    else
        snprintf(text, size, "%g,%g", numbers[0], numbers[1]);
}

static bool is_valid(const ExportSetting *setting, const SrExportOptions *options) {
    if (setting->kind == SWITCH)
        return true;
    if (setting->kind == FORMAT)
        return (unsigned)options->format <= SR_FORMAT_CSV;
    const double *numbers = field_of(setting, options);
    double first = numbers[0], last = numbers[number_count(setting) - 1];
    if (!(first >= setting->low && first <= setting->high && last >= setting->low &&
          last <= setting->high))
        return setting->kind == OPTIONAL_NUMBER && isnan(first);
    if (setting->kind == M_CODES) /* lower numbers are the standard codes, M2 and M30 among them */
        return first + last == 0 ||
               (first >= 100 && last >= 100 && first == floor(first) && last == floor(last));
    return setting->kind == RANGE_ABOUT_ZERO ? first <= 0 && last >= 0 : first <= last;
}

static bool refuse(const ExportSetting *setting, SrError *error) {
    const char *name = setting->about.name;
    double low = setting->low, high = setting->high;
    switch (setting->kind) {
    case FORMAT:
        return FAIL(error, "--%s must be one of %s", name, FORMATS);
    case SWITCH:
        return FAIL(error, "--%s must be true or false", name);
    case M_CODES:
        return FAIL(error, "--%s must be ON,OFF: two whole numbers from 100 to %g", name, high);
    case RANGE:
    case RANGE_ABOUT_ZERO:
        return FAIL(error, "--%s must be MIN,MAX with %.0f <= MIN <= %sMAX <= %.0f", name, low,
                    setting->kind == RANGE ? "" : "0 <= ", high);
    default:
        return FAIL(error, "--%s must be a number from %.15g to %.15g", name, low, high);
    }
}

static bool parse(const ExportSetting *setting, const char *value, SrExportOptions *options) {
    if (number_count(setting) > 0)
        return value_parse_numbers(value, field_of(setting, options), number_count(setting));
    int word = words_find(setting->kind == FORMAT ? FORMATS : "false|true", value);
    if (setting->kind == FORMAT)
        options->format = (SrFormat)word;
    else
        *(bool *)field_of(setting, options) = word == 1;
    return word >= 0;
}

bool export_options_set(SrExportOptions *options, const char *name, const char *value,
                        SrError *error) {
    const ExportSetting *setting = named(name);
    if (!setting)
        return FAIL(error, "export has no option --%s", name);
    SrExportOptions changed = *options;
    SrError cause;
    if (!parse(setting, value, &changed) || !is_valid(setting, &changed)) {
        refuse(setting, &cause);
        return FAIL(error, "%s, not \"%.60s\"", cause.message, value);
    }
    *options = changed;
    return true;
}

bool export_options_check(const SrExportOptions *options, SrError *error) {
    for (size_t i = 0; i < COUNT_OF(EXPORT_SETTINGS); i++)
        if (!is_valid(&EXPORT_SETTINGS[i], options))
            return refuse(&EXPORT_SETTINGS[i], error);
    return true;
}
