#include "geometry/triangle.h"
#include "geometry/trim.h"
#include "kit/prints.h"
#include "kit/test.h"
#include "model/stock/stubs.h"

static PatchVerdict outside_the_unit_ball(void *context, const Patch *patch) {
    (void)context;
    double distance = vec_length(patch->centre);
    return fabs(distance - 1) < patch->radius ? PATCH_MIXED
           : distance > 1                     ? PATCH_KEEP
                                              : PATCH_DROP;
}

TEST(trimming_brackets_the_area_outside_a_circle) {
    Triangle whole = {{{-9, -3, 0}, {9, -3, 0}, {0, 7, 0}}};
    for (int keep_mixed = 0; keep_mixed < 2; keep_mixed++) {
        Mesh kept = {0};
        triangle_trim(&whole, &(TrimDef){outside_the_unit_ball, NULL, 0.01, keep_mixed}, &kept);
        double hole = triangle_area(&whole);
        FOR_EACH (const Triangle, t, &kept)
            hole -= triangle_area(t);
        assert_near(hole, keep_mixed ? M_PI - 0.05 : M_PI + 0.05, 0.05);
        RELEASE(&kept);
    }
}

TEST(the_boxes_of_stubs_hold_what_stays_of_random_pillars) {
    for (int seed = 0; seed < 3; seed++) {
        Rng rng = rng_stream(seed, 21);
        Print print = print_random(&rng);
        Plan plan = plan_of(&print);
        Stages stages;
        stages_begin(&stages, &print);
        const PlanSupport *support = plan.supports.items;
        assert_true(support->stub.count > 0);
        Mesh boxes = {0};
        stubs_enclose(&stages.scene.world, &support->stub, 0.1, &boxes);
        FOR_EACH (const Vec3, point, &support->stub) {
            bool held = false;
            for (size_t first = 0; first < boxes.count; first += 12)
                held |= box_contains(mesh_box(&(Mesh){boxes.items + first, 12, 12}), *point);
            assert_true(held);
        }
        assert_true(boxes.count < 12 * support->stub.count / 4);
        RELEASE(&boxes);
        stages_end(&stages);
        plan_free(&plan);
        print_free(&print);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trimming_brackets_the_area_outside_a_circle),
        cmocka_unit_test(the_boxes_of_stubs_hold_what_stays_of_random_pillars),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
