#include "base/rng.h"
#include "kit/test.h"
#include "model/collide/least_step.h"

enum { MOST = 9 };

static double dot(const double *a, const double *b) {
    double sum = 0;
    for (int k = 0; k < FREEDOMS; k++)
        sum += a[k] * b[k];
    return sum;
}

/* Hildreth's method: slow, and nothing like the one under test. */
static void project_in_turn(const Constraint *constraints, int count, double step[FREEDOMS]) {
    double weights[MOST] = {0};
    for (int pass = 0; pass < 3000; pass++)
        for (int i = 0; i < count; i++) {
            const double *row = constraints[i].row;
            double change =
                greater((constraints[i].least - dot(row, step)) / dot(row, row), -weights[i]);
            weights[i] += change;
            for (int k = 0; k < FREEDOMS; k++)
                step[k] += change * row[k];
        }
}

TEST(the_step_is_the_shortest_that_meets_every_demand) {
    Rng rng = rng_stream(1, 0);
    for (int trial = 0; trial < 150; trial++) {
        double inside[FREEDOMS], expected[FREEDOMS] = {0}, step[FREEDOMS];
        Constraint constraints[MOST];
        for (int k = 0; k < FREEDOMS; k++)
            inside[k] = rng_range(&rng, -2, 2);
        for (int i = 0; i < MOST; i++) {
            for (int k = 0; k < FREEDOMS; k++)
                constraints[i].row[k] = rng_range(&rng, -1, 1);
            constraints[i].least = dot(constraints[i].row, inside) - rng_unit(&rng);
        }
        project_in_turn(constraints, 1 + trial % MOST, expected);
        assert_true(least_step(constraints, 1 + trial % MOST, 100, step));
        for (int k = 0; k < FREEDOMS; k++)
            assert_near(step[k], expected[k], 1e-4);
    }
}

TEST(contradictions_and_long_steps_are_refused) {
    Constraint constraints[] = {{{1}, 2}, {{-1}, -1}};
    double step[FREEDOMS];
    assert_true(least_step(constraints, 1, 3, step));
    assert_false(least_step(constraints, 1, 1.5, step));
    assert_false(least_step(constraints, 2, 100, step));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_step_is_the_shortest_that_meets_every_demand),
        cmocka_unit_test(contradictions_and_long_steps_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
