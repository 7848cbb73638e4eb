#include "base/rng.h"
#include "kit/test.h"
#include "planner/order/setups.h"

enum { MOST_CUTS = 1500 };

static Ints usable[MOST_CUTS];

static void assert_covers(const SetupCover *cover, int cuts) {
    for (int i = 0; i < cuts; i++) {
        bool covered = false;
        FOR_EACH (const int, orientation, &usable[i])
            covered |= ints_contain(&cover->chosen, *orientation);
        assert_true(covered);
    }
}

static void release(SetupCover *cover) {
    RELEASE(&cover->chosen);
    for (int i = 0; i < MOST_CUTS; i++)
        RELEASE(&usable[i]);
}

/* Fewer orientations first, then lower numbers. */
static double rank_of(unsigned set) {
    double rank = 0;
    for (int i = 0; set >> i; i++)
        rank += (set >> i & 1) * (1000 + log2(i + 2));
    return rank;
}

static unsigned as_set(const Ints *list) {
    unsigned set = 0;
    FOR_EACH (const int, member, list)
        set |= 1U << *member;
    return set;
}

static double best_rank(int cuts, int orientations) {
    double best = INFINITY;
    for (unsigned set = 0; set < 1U << orientations; set++) {
        int cut = 0;
        while (cut < cuts && (as_set(&usable[cut]) & set))
            cut++;
        if (cut == cuts)
            best = lesser(best, rank_of(set));
    }
    return best;
}

TEST(small_covers_agree_with_brute_force) {
    for (int seed = 0; seed < 300; seed++) {
        Rng rng = rng_stream(seed, 0);
        int cuts = (int)rng_below(&rng, 40), orientations = 1 + seed % 13;
        for (int i = 0; i < cuts; i++)
            for (int k = 0; k < 1 + seed % 5; k++)
                PUSH(&usable[i], (int)rng_below(&rng, orientations));
        SetupCover cover = setups_cover(usable, cuts, orientations);
        assert_covers(&cover, cuts);
        assert_near(rank_of(as_set(&cover.chosen)), best_rank(cuts, orientations), 1e-6);
        assert_int_equal(cover.lower_bound, cover.chosen.count);
        release(&cover);
    }
}

/* Random lists, each of which holds one of a few planted orientations: too hard to prove. */
TEST(a_large_cover_is_as_small_as_the_planted_one_and_its_bound_is_honest) {
    enum { ORIENTATIONS = 300, PLANTED = 12 };
    Rng rng = rng_stream(1, 0);
    for (int i = 0; i < MOST_CUTS; i++) {
        PUSH(&usable[i], 7 + 23 * (i % PLANTED));
        for (int k = 0; k < 30; k++)
            ints_add(&usable[i], (int)rng_below(&rng, ORIENTATIONS));
    }
    SetupCover cover = setups_cover(usable, MOST_CUTS, ORIENTATIONS);
    assert_covers(&cover, MOST_CUTS);
    assert_in_range(cover.chosen.count, 1, PLANTED);
    assert_in_range(cover.lower_bound, PLANTED / 2, cover.chosen.count);
    release(&cover);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_covers_agree_with_brute_force),
        cmocka_unit_test(a_large_cover_is_as_small_as_the_planted_one_and_its_bound_is_honest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
