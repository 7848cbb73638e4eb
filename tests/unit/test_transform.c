#include <sys/stat.h>
#include <unistd.h>

#include "kit/test.h"
#include "model/overlap/transform.h"

TEST(sizes_are_large_enough_and_not_much_larger) {
    for (int needed = 32; needed < 40000; needed += 7) {
        Cell size = transform_size((Cell){needed, needed, needed});
        assert_in_range(size.x, needed, needed + needed / 4);
        assert_in_range(size.y, needed, needed + needed / 3);
        assert_int_equal(size.x % BATCH + size.y % BATCH + size.z % BATCH, 0);
    }
}

/* The file's identity after a transform is planned in a fresh process; 0 without a file. */
static ino_t wisdom_after(const char *path, bool tune) {
    fftwf_forget_wisdom();
    Transform transform = transform_create((Cell){8, 8, 8}, tune);
    transform_free(&transform);
    struct stat status;
    return stat(path, &status) == 0 ? status.st_ino : 0;
}

TEST(wisdom_is_saved_once_reused_and_replaced_when_damaged) {
    char cache[] = "/tmp/suppremove-test-XXXXXX", path[100];
    assert_non_null(mkdtemp(cache));
    setenv("XDG_CACHE_HOME", cache, 1);
    snprintf(path, sizeof path, "%s/suppremove/fftwf-wisdom", cache);
    assert_int_equal(wisdom_after(path, false), 0);
    ino_t saved = wisdom_after(path, true);
    assert_int_not_equal(saved, 0);
    assert_int_equal(wisdom_after(path, true), saved);
    assert_int_equal(truncate(path, 100), 0);
    assert_int_not_equal(wisdom_after(path, true), saved);
    assert_true(fftwf_import_wisdom_from_filename(path));

    assert_int_equal(unlink(path), 0);
    snprintf(path, sizeof path, "%s/suppremove", cache);
    assert_int_equal(rmdir(path), 0);
    assert_int_equal(rmdir(cache), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_are_large_enough_and_not_much_larger),
        cmocka_unit_test(wisdom_is_saved_once_reused_and_replaced_when_damaged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
