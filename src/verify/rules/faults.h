/* What is wrong with a plan, in words. */
#ifndef RULES_FAULTS_H
#define RULES_FAULTS_H

#include "model/plan/plan.h"

typedef struct {
    char text[256];
} Fault;

typedef ARRAY(Fault) Faults;

/* A move, and where it is in the plan. */
typedef struct {
    const Move *move;
    int round, number;
} Step;

/* For the three numbers of a "(%.2f, %.2f, %.2f)". */
#define XYZ(point) (point).x, (point).y, (point).z

__attribute__((format(printf, 2, 3))) void add_fault(Faults *faults, const char *format, ...);
__attribute__((format(printf, 3, 4))) void add_step_fault(Faults *faults, const Step *step,
                                                          const char *format, ...);

#endif
