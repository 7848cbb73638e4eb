#include <string.h>

#include "base/rng.h"
#include "input/near_net/near_net.h"
#include "kit/reading.h"
#include "kit/test.h"

typedef struct {
    Mesh part, supports;
} Print;

static void add(Mesh *mesh, Vec3 low, Vec3 high) {
    mesh_add_box(mesh, (Box){low, high});
}

static void add_quad(Mesh *mesh, Vec3 a, Vec3 b, Vec3 c, Vec3 d) {
    PUSH(mesh, (Triangle){{a, b, c}});
    PUSH(mesh, (Triangle){{a, c, d}});
}

static void print_free(Print *print) {
    RELEASE(&print->part);
    RELEASE(&print->supports);
}

static Print on_pillars(double thickness, double top) {
    Print print = {box_mesh(vec(0, 0, 20), vec(20, 20, 20 + thickness)), {0}};
    for (int i = 0; i < 3; i++)
        add(&print.supports, vec(3 + 6 * i, 9, 1), vec(4 + 6 * i, 10, top));
    return print;
}

static Print on_a_heavy_raft(void) {
    Print print = on_pillars(1, 20.2);
    add(&print.supports, vec(-40, -40, -0.8), vec(60, 60, 1.2));
    return print;
}

static Print of_many_shells(void) {
    Print print = on_pillars(12, 20.2);
    add(&print.part, vec(-8, 0, 1), vec(1, 20, 22));          /* a leg */
    add(&print.part, vec(5, 5, 31.8), vec(5.6, 15, 40));      /* a fin, the highest of all */
    add(&print.part, vec(9, 5, 31.8), vec(10, 6, 32.4));      /* a raised letter */
    add(&print.part, vec(12, 15, 12), vec(13, 16, 20.2));     /* a pin that hangs down */
    add(&print.part, vec(19.7, 5, 23), vec(23, 6, 29));       /* a rib on its side */
    add(&print.part, vec(3, 3, 23), vec(4, 4, 24));           /* a small cavity */
    add(&print.part, vec(8, 8, 23), vec(12, 12, 29));         /* a larger one, */
    add(&print.supports, vec(9, 9, 22.8), vec(10, 10, 29.2)); /* with a support in it */
    add(&print.part, vec(40, 0, 10), vec(50, 10, 11));        /* a second, thin part */
    add(&print.supports, vec(44, 4, 1), vec(45, 5, 10.2));
    return print;
}

static Print on_a_tree(void) {
    Print print = on_pillars(4, 20.2);
    add(&print.supports, vec(24, 4, 1), vec(26, 6, 12)); /* the trunk stands beside the part */
    add_quad(&print.supports, vec(26, 5, 1), vec(28, 5, 1), vec(29, 5, 11), vec(28, 5, 11));
    add(&print.supports, vec(15, 4.5, 11), vec(25, 5.5, 12.5));
    add(&print.supports, vec(15, 4.6, 12), vec(15.8, 5.4, 20.2));
    return print;
}

/* One wall shares an edge with the part; the other is a closed fence of no thickness. */
static Print on_walls(void) {
    Print print = {box_mesh(vec(0, 0, 20), vec(20, 20, 24)),
                   box_mesh(vec(0, 0, 0), vec(1, 20, 20))};
    const double x[] = {4, 18, 18, 4, 4}, y[] = {2, 2, 18, 18, 2};
    for (int i = 0; i < 4; i++)
        add_quad(&print.supports, vec(x[i], y[i], 0), vec(x[i + 1], y[i + 1], 0),
                 vec(x[i + 1], y[i + 1], 20.3), vec(x[i], y[i], 20.3));
    return print;
}

static void roughen(Mesh *mesh, Rng *rng) {
    FOR_EACH (Triangle, t, mesh) {
        if (rng_range(rng, 0, 1) < 0.5)
            *t = (Triangle){{t->v[0], t->v[2], t->v[1]}};
        for (int k = 0; k < 3; k++)
            t->v[k] = vec_step(vec_add(t->v[k], vec(9000, -7000, 0)), vec(1, 1, 1),
                               rng_range(rng, -5e-4, 5e-4));
    }
    Triangle t = mesh->items[4];
    PUSH(mesh, t);
    PUSH(mesh, (Triangle){{t.v[0], t.v[0], t.v[2]}});
    PUSH(mesh, (Triangle){{t.v[2], vec_lerp(t.v[2], t.v[0], 0.5), t.v[0]}});
}

static Mesh joined(const Mesh *first, const Mesh *second) {
    Mesh whole = {0};
    mesh_append(&whole, first);
    mesh_append(&whole, second);
    return whole;
}

static Notes assert_divides(const Print *print) {
    Notes notes;
    for (int order = 0; order < 2; order++) {
        Mesh whole =
            order ? joined(&print->part, &print->supports) : joined(&print->supports, &print->part);
        Mesh part = {0}, supports = {0}, rest = {0};
        assert_true(near_net_less_part(&whole, "a.stl", &print->part, 0.025, &rest, NULL, NULL));
        assert_holds((MeshFile){.model = rest}, &print->supports);
        Monitor monitor = monitor_into(&notes);
        assert_true(near_net_by_shells(&whole, "a.stl", &part, &supports, &monitor, NULL));
        assert_holds((MeshFile){.model = part}, &print->part);
        assert_holds((MeshFile){.model = supports}, &print->supports);
        RELEASE(&whole);
    }
    return notes;
}

TEST(shells_are_told_apart_clean_or_rough) {
    Print prints[] = {on_pillars(4, 20.2), on_pillars(4, 19.8), on_pillars(0.3, 20.4),
                      on_a_heavy_raft(),   of_many_shells(),    on_a_tree(),
                      on_walls()};
    Rng rng = rng_stream(4, 0);
    for (size_t i = 0; i < COUNT_OF(prints); i++) {
        assert_divides(&prints[i]);
        roughen(&prints[i].part, &rng);
        roughen(&prints[i].supports, &rng);
        assert_divides(&prints[i]);
        print_free(&prints[i]);
    }
}

TEST(shells_that_share_an_edge_stay_apart_in_any_order) {
    Print print = on_walls();
    Mesh whole = joined(&print.part, &print.supports);
    Rng rng = rng_stream(5, 0);
    for (int trial = 0; trial < 200; trial++) {
        Triangle *a = &whole.items[rng_below(&rng, whole.count)], moved = *a;
        Triangle *b = &whole.items[rng_below(&rng, whole.count)];
        *a = *b;
        *b = (Triangle){{moved.v[0], moved.v[2], moved.v[1]}};
        Print found = {0};
        assert_true(near_net_by_shells(&whole, "a.stl", &found.part, &found.supports, NULL, NULL));
        assert_int_equal(found.part.count, 12);
        assert_box_near(mesh_box(&found.part), vec(0, 0, 20), vec(20, 20, 24), 0);
        print_free(&found);
    }
    RELEASE(&whole);
    print_free(&print);
}

TEST(the_choice_is_told_and_so_is_a_doubt) {
    Print plain = on_pillars(4, 20.2);
    Notes notes = assert_divides(&plain);
    assert_mentions(notes.info, "1 shell (12 triangles, 20 x 20 x 4 mm) as the part, and 3 as");
    assert_string_equal(notes.warnings, "");
    print_free(&plain);

    /* The block's top is the very face that is the part's underside. */
    Print block = {box_mesh(vec(0, 0, 20), vec(20, 20, 24)),
                   box_mesh(vec(0, 0, 0), vec(20, 20, 20))};
    assert_mentions(assert_divides(&block).warnings, "--part settles it");
    print_free(&block);
}

/* An L in the XZ plane, 10 deep: a slab over a wall that is flush with three of its sides. The
 * triangles of those sides run across both. */
static Mesh fused_slab_and_wall(void) {
    const double x[] = {0, 1, 1, 20, 20, 0, 0}, z[] = {0, 0, 20, 20, 24, 24, 0};
    Mesh mesh = {0};
    for (int i = 0; i < 6; i++)
        add_quad(&mesh, vec(x[i], 0, z[i]), vec(x[i], 10, z[i]), vec(x[i + 1], 10, z[i + 1]),
                 vec(x[i + 1], 0, z[i + 1]));
    for (int y = 0; y <= 10; y += 10) {
        add_quad(&mesh, vec(0, y, 24), vec(0, y, 0), vec(1, y, 0), vec(1, y, 20));
        add_quad(&mesh, vec(0, y, 24), vec(1, y, 20), vec(20, y, 20), vec(20, y, 24));
    }
    return mesh;
}

TEST(a_fused_shell_gives_up_its_supports_to_the_part) {
    Mesh whole = fused_slab_and_wall(), part = {0}, supports = {0};
    SrError error;
    assert_false(near_net_by_shells(&whole, "a.stl", &part, &supports, NULL, &error));
    assert_mentions(error.message, "a.stl: it is one shell");
    assert_mentions(error.message, "--part");
    RELEASE(&part);

    part = box_mesh(vec(0, 0, 20), vec(20, 10, 24));
    assert_true(near_net_less_part(&whole, "a.stl", &part, 0.025, &supports, NULL, NULL));
    assert_box_near(mesh_box(&supports), vec(0, 0, 0), vec(1, 10, 20), 1e-9);
    double area = 0;
    FOR_EACH (const Triangle, t, &supports)
        area += triangle_area(t);
    assert_near(area, 2 * 200 + 2 * 20 + 10, 1e-6);
    RELEASE(&supports);

    assert_false(near_net_less_part(&part, "a.stl", &part, 0.025, &supports, NULL, &error));
    assert_mentions(error.message, "nothing but the part");
    part.count = 0;
    add(&part, vec(3, 3, 23), vec(23, 13, 27));
    assert_false(near_net_less_part(&whole, "a.stl", &part, 0.025, &supports, NULL, &error));
    assert_mentions(error.message, "one frame");
    print_free(&(Print){part, supports});
    RELEASE(&whole);
}

TEST(the_part_may_be_triangulated_otherwise) {
    const ProfilePoint drum[] = {{20, 10}, {30, 10}};
    Mesh whole = box_mesh(vec(0, 0, 0), vec(1, 1, 20.2)), part = {0}, supports = {0};
    mesh_add_lathe(&whole, drum, 2, 24);
    mesh_add_lathe(&part, drum, 2, 67);
    assert_true(near_net_less_part(&whole, "a.stl", &part, 0.025, &supports, NULL, NULL));
    assert_holds((MeshFile){.model = supports}, &(Mesh){whole.items, 12, 12});
    print_free(&(Print){part, whole});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shells_are_told_apart_clean_or_rough),
        cmocka_unit_test(shells_that_share_an_edge_stay_apart_in_any_order),
        cmocka_unit_test(the_choice_is_told_and_so_is_a_doubt),
        cmocka_unit_test(a_fused_shell_gives_up_its_supports_to_the_part),
        cmocka_unit_test(the_part_may_be_triangulated_otherwise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
