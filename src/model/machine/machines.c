#include "model/machine/machines.h"

#define KIND(create, word) {create, word},

static const struct {
    Machine (*create)(const MachineDef *def);
    const char *name;
} KINDS[] = {MACHINE_LIST(KIND, KIND)};

Machine machine_for(const Options *options) {
    assert(options->machine >= 0 && (size_t)options->machine < COUNT_OF(KINDS));
    /* Some weight is kept, or a search could not tell poses at one point apart. */
    MachineDef def = {radians(options->tilt_min), radians(options->tilt_max),
                      greater(options->rotation_weight, 1)};
    Machine machine = KINDS[options->machine].create(&def);
    machine.name = KINDS[options->machine].name;
    return machine;
}
