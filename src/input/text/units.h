/* Units of length, each as the millimetres in it. */
#ifndef TEXT_UNITS_H
#define TEXT_UNITS_H

#include "suppremove/options.h"

double unit_length(SrUnits units);

/* By the name that --units or 3MF gives it; 0 for any other. */
double unit_named(const char *name);

#endif
