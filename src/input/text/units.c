#include "input/text/units.h"

#include <string.h>

#include "base/array.h"

static const struct {
    const char *name, *name_in_3mf;
    double length;
} UNITS[] = {[SR_UNITS_MM] = {"mm", "millimeter", 1},
             [SR_UNITS_CM] = {"cm", "centimeter", 10},
             [SR_UNITS_M] = {"m", "meter", 1000},
             [SR_UNITS_INCH] = {"inch", "inch", 25.4},
             [SR_UNITS_MICRON] = {"micron", "micron", 0.001},
             {"foot", "foot", 304.8}};

double unit_length(SrUnits units) {
    return UNITS[units].length;
}

double unit_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(UNITS); i++)
        if (strcmp(name, UNITS[i].name) == 0 || strcmp(name, UNITS[i].name_in_3mf) == 0)
            return UNITS[i].length;
    return 0;
}
