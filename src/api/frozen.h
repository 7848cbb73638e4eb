/* The public structs that pass by value, and so can never change. */
#ifndef API_FROZEN_H
#define API_FROZEN_H

#include "input/options/options.h"

/* Settings that SrOptions has no member for take their defaults, or are left out. */
Options options_from_public(const SrOptions *given);
SrOptions options_to_public(const Options *options);

#endif
