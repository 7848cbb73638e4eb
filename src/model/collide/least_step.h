/* The shortest step in six dimensions that meets a set of linear constraints, by the dual
 * active-set method of Goldfarb and Idnani. */
#ifndef COLLIDE_LEAST_STEP_H
#define COLLIDE_LEAST_STEP_H

#include <stdbool.h>

enum { FREEDOMS = 6 };

/* row . step >= least */
typedef struct {
    double row[FREEDOMS];
    double least;
} Constraint;

/* False if the constraints contradict each other, or need a step longer than `limit`. */
bool least_step(const Constraint *constraints, int count, double limit, double step[FREEDOMS]);

#endif
