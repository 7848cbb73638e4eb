/* The machine that the options ask for. */
#ifndef MACHINE_MACHINES_H
#define MACHINE_MACHINES_H

#include "input/options/options.h"
#include "model/machine/machine.h"

Machine machine_for(const Options *options);

#endif
