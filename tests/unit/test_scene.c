#include "kit/prints.h"
#include "kit/reading.h"
#include "kit/test.h"
#include "model/scene/gaps.h"
#include "model/stock/sever.h"

static void build(Scene *scene, const Print *print, RaftDef raft, Monitor *monitor) {
    scene_build(scene, &print->inputs, &(SceneDef){0.05, 2, raft}, monitor);
}

TEST(each_random_pillar_is_a_support_with_a_feature_at_each_end) {
    for (int seed = 0; seed < 12; seed++) {
        Rng rng = rng_stream(seed, 0);
        Print print = print_random(&rng);
        Scene scene;
        build(&scene, &print, (RaftDef){0}, NULL);
        size_t each = scene.supports.items[0].triangles.count;
        assert_int_equal(scene.supports.count * each, print.inputs.supports.count);
        FOR_EACH (const Support, support, &scene.supports) {
            Box box =
                mesh_box(&(Mesh){&scene.mesh->items[support->triangles.items[0]], each, each});
            assert_int_equal(support->features.count, 2);
            FOR_EACH (const Feature, feature, &support->features) {
                Vec3 end = box_centre(box);
                end.z = feature->on == ON_PART ? box.high.z - 0.2 : 0;
                assert_near(vec_distance(feature->position, end), 0, 0.03);
            }
        }
        scene_free(&scene);
        print_free(&print);
    }
}

TEST(a_flush_face_has_a_rim_round_its_edge_only) {
    Print print = print_forest(1, 1, 10);
    print.inputs.supports.count = 0;
    mesh_add_box(&print.inputs.supports, (Box){{-1.5, -1, 0}, {1.5, 1, 10}});
    PUSH(&print.inputs.supports, (Triangle){{{9, 9, 5}, {9, 9, 5}, {9, 9, 6}}});
    Scene scene;
    build(&scene, &print, (RaftDef){0}, NULL);
    assert_int_equal(scene.supports.count, 1);
    assert_int_equal(scene.supports.items[0].features.count, 2);
    FOR_EACH (const Feature, feature, &scene.supports.items[0].features)
        FOR_EACH (const RimPoint, point, &feature->rim)
            assert_near(greater(fabs(point->at.x) - 1.5, fabs(point->at.y) - 1), 0, 1e-9);
    scene_free(&scene);
    print_free(&print);
}

TEST(a_raft_stays_unless_it_is_denied_or_touches_the_part) {
    static const struct {
        RaftDef raft;
        double part_bottom;
        size_t supports;
    } CASES[] = {{{SR_RAFT_AUTO, 0}, 10, 4},
                 {{SR_RAFT_HEIGHT, 1.2}, 10, 4},
                 {{SR_RAFT_NONE, 0}, 10, 1},
                 {{SR_RAFT_HEIGHT, 0.1}, 10, 1},
                 {{SR_RAFT_AUTO, 0}, 1, 1}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Print print = print_forest(2, 6, 10);
        mesh_add_box(&print.inputs.supports, (Box){{-6, -6, 0}, {6, 6, 1}});
        mesh_add_box(&print.inputs.part, (Box){{-1, -1, CASES[i].part_bottom}, {1, 1, 11}});
        Scene scene;
        build(&scene, &print, CASES[i].raft, NULL);
        assert_int_equal(scene.supports.count, CASES[i].supports);
        scene_free(&scene);
        print_free(&print);
    }
}

TEST(supports_that_stop_short_are_reported_with_the_gap) {
    Print print = print_forest(1, 1, 10);
    add_pillar(&print.inputs.supports, 1.5, 0, 0, 9.5, 0.3);
    add_pillar(&print.inputs.supports, -1.5, 0, 0, 5, 0.3);
    Notes notes;
    Monitor monitor = monitor_into(&notes);
    Scene scene;
    build(&scene, &print, (RaftDef){0}, NULL);
    gaps_report(&scene, &monitor);
    assert_mentions(notes.warnings, "stop up to 0.30 mm short");
    assert_mentions(notes.warnings, "1 of 3 supports do not come within");
    scene_free(&scene);
    print_free(&print);
}

TEST(undoing_a_random_division_restores_the_scene) {
    for (int seed = 0; seed < 10; seed++) {
        Rng rng = rng_stream(seed, 1);
        Print print = print_braced(3);
        Scene scene;
        build(&scene, &print, (RaftDef){0}, NULL);
        Ints groups[3] = {0};
        for (int bar = 1; bar < (int)scene.mesh->count / 12; bar++)
            for (size_t t = 0, group = rng_below(&rng, 5); t < 12 && group < 3; t++)
                PUSH(&groups[group], 12 * bar + (int)t);
        Ints pieces = scene_divide(&scene, 0, groups, 3, 0);
        assert_true(scene_is_consistent(&scene) && pieces.count > 0);
        FOR_EACH (const int, piece, &pieces)
            assert_false(scene_stands(&scene, *piece));
        scene_undo(&scene, 0, &pieces);
        assert_true(scene_is_consistent(&scene));
        assert_int_equal(scene.supports.count, 1);
        assert_int_equal(scene.supports.items[0].triangles.count, scene.mesh->count);
        scene.owner.items[5] = NONE;
        assert_false(scene_is_consistent(&scene));
        RELEASE(&pieces);
        scene_free(&scene);
        print_free(&print);
    }
}

TEST(taking_the_braces_leaves_each_pillar_a_support_of_the_same_origin) {
    Print print = print_braced(3);
    Scene scene;
    build(&scene, &print, (RaftDef){0}, NULL);
    Ints braces = {0};
    for (int t = 0; t < (int)scene.mesh->count; t++)
        if (t / 12 % 5 >= 3)
            PUSH(&braces, t);
    Ints pieces = scene_divide(&scene, 0, &braces, 1, 0);
    FOR_EACH (const Feature, feature, &scene.supports.items[pieces.items[0]].features)
        assert_int_equal(feature->on, ON_SUPPORT);
    scene_regroup(&scene, &(Ints){(int[]){0}, 1, 1});
    assert_int_equal(scene.supports.count, 1 + 9);
    FOR_EACH (const Support, support, &scene.supports)
        assert_true(support->origin == 0 && (support->cut_off || support->features.count == 2));
    RELEASE(&pieces);
    scene_free(&scene);
    print_free(&print);
}

/* Level plunges toward a pillar on the Z axis from all round, each ending `short_by` from it. */
static bool plunges_sever(double radius, int count, double short_by) {
    Print print = print_forest(1, 1, 14);
    print.inputs.supports.count = 0;
    add_pillar(&print.inputs.supports, 0, 0, 0, 14, radius);
    Stages stages;
    stages_begin(&stages, &print);
    Pose poses[48][2];
    Strokes strokes = {0};
    for (int i = 0; i < 2 * count; i++) {
        Vec3 out = vec_leaning(M_PI / 2, 2 * M_PI * i / count);
        Pose end = {vec_step(vec(0, 0, i < count ? 1.65 : 12.35), out, short_by),
                    quat_between(vec(0, 0, 1), out)};
        poses[i][0] = pose_moved(end, out, 6);
        poses[i][1] = end;
        PUSH(&strokes, (Stroke){stages.tooling.tools[0], poses[i], 2, false});
    }
    bool severed = sever_judge(&stages.scene, 0, &strokes, 2, NULL).severed;
    RELEASE(&strokes);
    stages_end(&stages);
    print_free(&print);
    return severed;
}

TEST(a_cut_severs_only_if_it_goes_right_through) {
    assert_true(plunges_sever(0.6, 1, -1.5));
    assert_false(plunges_sever(0.6, 1, 0));
    assert_true(plunges_sever(1.9, 8, -0.8));
}

TEST(a_groove_all_round_leaves_the_core_standing) {
    assert_false(plunges_sever(1.9, 16, 0.8));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_random_pillar_is_a_support_with_a_feature_at_each_end),
        cmocka_unit_test(a_flush_face_has_a_rim_round_its_edge_only),
        cmocka_unit_test(a_raft_stays_unless_it_is_denied_or_touches_the_part),
        cmocka_unit_test(supports_that_stop_short_are_reported_with_the_gap),
        cmocka_unit_test(undoing_a_random_division_restores_the_scene),
        cmocka_unit_test(taking_the_braces_leaves_each_pillar_a_support_of_the_same_origin),
        cmocka_unit_test(a_cut_severs_only_if_it_goes_right_through),
        cmocka_unit_test(a_groove_all_round_leaves_the_core_standing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
