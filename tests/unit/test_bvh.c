#include "base/rng.h"
#include "base/sets.h"
#include "geometry/components.h"
#include "geometry/point_tree.h"
#include "geometry/rays.h"
#include "geometry/triangle.h"
#include "kit/test.h"

enum { SOUP = 600 };

static Triangle random_triangle(Rng *rng, Vec3 centre, double spread) {
    Vec3 at = rng_in_box(rng, box_around(centre, spread));
    Triangle t;
    for (int i = 0; i < 3; i++)
        t.v[i] = rng_in_box(rng, box_around(at, 1.5));
    if (rng_below(rng, 10) == 0)
        t.v[2] = t.v[1];
    return t;
}

static Mesh random_soup(Rng *rng, Vec3 centre) {
    Mesh mesh = {0};
    for (int i = 0; i < SOUP; i++)
        PUSH(&mesh, random_triangle(rng, centre, 10));
    return mesh;
}

static bool collect(void *context, int triangle, int label) {
    (void)label;
    PUSH((Ints *)context, triangle);
    return false;
}

static Vec3 point_on(Rng *rng, const Triangle *t) {
    double a = rng_unit(rng), b = sqrt(rng_unit(rng));
    return vec_lerp(t->v[0], vec_lerp(t->v[1], t->v[2], a), b);
}

TEST(no_sampled_point_is_nearer_than_the_nearest) {
    Rng rng = rng_stream(1, 0);
    for (int i = 0; i < 300; i++) {
        Triangle t = random_triangle(&rng, vec(0, 0, 0), 1),
                 line = random_triangle(&rng, vec(0, 0, 0), 1);
        PointPair pair = segment_triangle_nearest(line.v[0], line.v[1], &t);
        double least = INFINITY, found = vec_distance(pair.on_first, pair.on_second);
        for (int k = 0; k < 4000; k++)
            least = lesser(least, vec_distance(vec_lerp(line.v[0], line.v[1], rng_unit(&rng)),
                                               point_on(&rng, &t)));
        assert_true(found <= least + 1e-9 && least < found + 0.4);
    }
}

TEST(search_finds_what_brute_force_finds_far_from_the_origin) {
    Rng rng = rng_stream(2, 0);
    Vec3 centre = vec(1e6, -2e6, 3e5);
    Mesh mesh = random_soup(&rng, centre);
    int labels[SOUP];
    for (int t = 0; t < SOUP; t++)
        labels[t] = t % 5;
    Bvh *bvh = bvh_create(&mesh);
    bvh_relabel(bvh, labels);
    for (int i = 0; i < 200; i++) {
        Triangle probe = random_triangle(&rng, centre, 10);
        Ints found = {0};
        bvh_search_near(bvh, &probe, 0.5, skip_range(1, 2), collect, &found);
        double least = INFINITY;
        for (int t = 0; t < SOUP; t++) {
            bool skipped = labels[t] == 1 || labels[t] == 2;
            if (skipped || triangles_within(&probe, &mesh.items[t], 0.5))
                assert_int_equal(ints_contain(&found, t), !skipped);
            least = lesser(least,
                           vec_distance(triangle_nearest(&mesh.items[t], probe.v[0]), probe.v[0]));
        }
        assert_true(found.count < SOUP / 10);
        assert_near(bvh_nearest(bvh, probe.v[0], INFINITY, NULL, NULL).distance, least, 1e-12);
        RELEASE(&found);
    }
    bvh_free(bvh);
    RELEASE(&mesh);
}

static Ints visits_with(const char *simd) {
    setenv("SUPPREMOVE_SIMD", simd, 1);
    Rng rng = rng_stream(3, 0);
    Mesh mesh = random_soup(&rng, vec(0, 0, 0));
    Bvh *bvh = bvh_create(&mesh);
    Ints found = {0};
    for (int i = 0; i < 500; i++) {
        Triangle probe = random_triangle(&rng, vec(0, 0, 0), 10);
        bvh_search_near(bvh, &probe, 1, SKIP_NOTHING, collect, &found);
    }
    bvh_free(bvh);
    RELEASE(&mesh);
    return found;
}

TEST(every_instruction_set_visits_the_same_triangles) {
    Ints portable = visits_with("portable"), avx2 = visits_with("avx2"), best = visits_with("");
    assert_true(portable.count > 500 && avx2.count == portable.count &&
                best.count == portable.count);
    assert_memory_equal(portable.items, avx2.items, portable.count * sizeof(int));
    assert_memory_equal(portable.items, best.items, portable.count * sizeof(int));
    RELEASE(&portable);
    RELEASE(&avx2);
    RELEASE(&best);
}

TEST(components_match_all_pairs) {
    Rng rng = rng_stream(4, 0);
    Mesh mesh = random_soup(&rng, vec(0, 0, 0));
    Sets sets = sets_create(SOUP);
    for (int a = 0; a < SOUP; a++)
        for (int b = 0; b < a; b++)
            if (triangles_within(&mesh.items[a], &mesh.items[b], 0.3))
                sets_join(&sets, a, b);
    int expected[SOUP], found[SOUP], count = sets_number(&sets, expected);
    Bvh *bvh = bvh_create(&mesh);
    assert_in_range(count, 10, SOUP - 10);
    assert_int_equal(mesh_components(bvh, 0.3, NULL, found), count);
    assert_memory_equal(found, expected, sizeof found);
    bvh_free(bvh);
    sets_free(&sets);
    RELEASE(&mesh);
}

TEST(a_cavity_is_outside_its_solid) {
    Mesh mesh = {0};
    mesh_add_box(&mesh, box_around(vec(0, 0, 0), 5));
    mesh_add_box(&mesh, box_around(vec(0, 0, 0), 2));
    Bvh *bvh = bvh_create(&mesh);
    Rng rng = rng_stream(5, 0);
    for (int i = 0; i < 500; i++) {
        Vec3 p = rng_in_box(&rng, box_around(vec(0, 0, 0), 6));
        double out = greater(fabs(p.x), greater(fabs(p.y), fabs(p.z)));
        assert_int_equal(solid_contains(bvh, p, SKIP_NOTHING), out > 2 && out < 5);
    }
    bvh_free(bvh);
    RELEASE(&mesh);
}

TEST(the_point_tree_matches_a_scan) {
    Rng rng = rng_stream(6, 0);
    Points points = {0};
    for (int i = 0; i < 700; i++)
        PUSH(&points, rng_in_box(&rng, box_around(vec(0, 0, 0), 5)));
    PointTree tree = point_tree_create(&points);
    for (int i = 0; i < 200; i++) {
        Vec3 p = rng_in_box(&rng, box_around(vec(0, 0, 0), 7));
        double least = INFINITY;
        FOR_EACH (const Vec3, other, &points)
            least = lesser(least, vec_distance(p, *other));
        assert_near(point_tree_distance(&tree, p), least, 0);
    }
    point_tree_free(&tree);
    RELEASE(&points);
}

static Mesh crossing_sheets(void) {
    Mesh mesh = {0};
    for (int i = -3; i <= 3; i++) {
        PUSH(&mesh, (Triangle){{{i, -9, -9}, {i, 9, -9}, {i, 0, 9}}});
        PUSH(&mesh, (Triangle){{{-9, i, -9}, {9, i, -9}, {0, i, 9}}});
    }
    return mesh;
}

TEST(shells_enclose_however_they_are_wound_and_sheets_do_not) {
    Mesh meshes[] = {crossing_sheets(), {0}, {0}};
    mesh_add_box(&meshes[1], (Box){{-4, -4, -4}, {4, 4, 4}});
    mesh_add_box(&meshes[1], (Box){{-2, -2, -5}, {2, 2, 5}});
    mesh_add_box(&meshes[2], (Box){{-4, -4, -4}, {4, 4, 4}});
    for (size_t i = 0; i < meshes[2].count; i += 2) {
        Triangle *t = &meshes[2].items[i];
        *t = (Triangle){{t->v[1], t->v[0], t->v[2]}};
    }
    Rng rng = rng_stream(1, 77);
    for (int m = 0; m < 3; m++) {
        Bvh *bvh = bvh_create(&meshes[m]);
        for (int i = 0; i < 3000; i++) {
            Vec3 point = vec_scale(rng_direction(&rng), rng_range(&rng, 0, 3.9));
            assert_int_equal(shells_enclose(bvh, point, SKIP_NOTHING), m > 0);
        }
        bvh_free(bvh);
        RELEASE(&meshes[m]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_sampled_point_is_nearer_than_the_nearest),
        cmocka_unit_test(search_finds_what_brute_force_finds_far_from_the_origin),
        cmocka_unit_test(every_instruction_set_visits_the_same_triangles),
        cmocka_unit_test(components_match_all_pairs),
        cmocka_unit_test(a_cavity_is_outside_its_solid),
        cmocka_unit_test(the_point_tree_matches_a_scan),
        cmocka_unit_test(shells_enclose_however_they_are_wound_and_sheets_do_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
