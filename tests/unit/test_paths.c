#include "kit/prints.h"
#include "kit/test.h"

static double travel_of(const Plan *plan) {
    double length = 0;
    FOR_EACH (const PlanRound, round, &plan->rounds)
        FOR_EACH (const Move, move, &round->moves)
            for (size_t i = 1; i < move->path.count; i++)
                length += vec_distance(move->path.items[i - 1].tip, move->path.items[i].tip);
    return length;
}

static void assert_cuts_each_feature(const Plan *plan) {
    Ints cut = {0};
    FOR_EACH (const PlanRound, round, &plan->rounds)
        FOR_EACH (const Move, move, &round->moves)
            if (move->kind == MOVE_CUT)
                ints_add(&cut, move->feature);
    assert_int_equal(cut.count, plan->features.count);
    RELEASE(&cut);
}

TEST(random_prints_get_valid_paths_on_every_machine) {
    for (int seed = 0; seed < 9; seed++) {
        Rng rng = rng_stream(seed, 5);
        Print print = print_random(&rng);
        print.options.machine = seed % 3;
        Plan plan = plan_of(&print);
        assert_int_equal(plan.verdict, SR_REMOVABLE);
        assert_cuts_each_feature(&plan);
        assert_int_equal(plan.setups.count > 0, print.options.machine == SR_MACHINE_3_AXIS);
        plan_free(&plan);
        print_free(&print);
    }
}

TEST(polishing_shortens_the_way) {
    Print print = print_forest(4, 4, 16);
    Plan polished = plan_of(&print);
    print.options.verdict_only = true;
    Plan rough = plan_of(&print);
    assert_true(travel_of(&polished) < travel_of(&rough));
    plan_free(&polished);
    plan_free(&rough);
    print_free(&print);
}

TEST(the_cutter_sweeps_along_a_wall_without_lifting_off) {
    Print print = print_forest(2, 10, 16);
    print.inputs.supports.count = 0;
    mesh_add_box(&print.inputs.supports, (Box){{-6, -0.4, 0}, {6, 0.4, 16}});
    Plan plan = plan_of(&print);
    int cuts = 0, retracts = 0;
    FOR_EACH (const Move, move, &plan.rounds.items[0].moves) {
        cuts += move->kind == MOVE_CUT;
        retracts += move->kind == MOVE_RETRACT;
    }
    assert_true(2 * retracts <= cuts);
    assert_true(plan.supports.items[0].severed);
    plan_free(&plan);
    print_free(&print);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_prints_get_valid_paths_on_every_machine),
        cmocka_unit_test(polishing_shortens_the_way),
        cmocka_unit_test(the_cutter_sweeps_along_a_wall_without_lifting_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
