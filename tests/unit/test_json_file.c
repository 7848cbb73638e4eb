#include <string.h>

#include "base/array.h"
#include "input/text/input_limits.h"
#include "input/text/json_file.h"
#include "kit/reading.h"
#include "kit/test.h"

TEST(marked_and_wide_text_is_read) {
    const char marked[] = "\xef\xbb\xbf{\"a\": \"é[\\\"\"}\r\n";
    const char wide[] = "\xff\xfe{\0\"\0a\0\"\0:\0\"\0\xe9\0[\0\\\0\"\0\"\0}";
    cJSON *roots[] = {json_file_parse(marked, strlen(marked), "a.json", NULL),
                      json_file_parse(wide, sizeof wide, "a.json", NULL)};
    for (size_t i = 0; i < COUNT_OF(roots); i++) {
        assert_string_equal(cJSON_GetStringValue(cJSON_GetObjectItem(roots[i], "a")), "é[\"");
        cJSON_Delete(roots[i]);
    }
}

TEST(faults_are_placed_and_explained) {
    const char *files[][2] = {{" \n", "a.json: the file is empty"},
                              {"{\r\n\"é\": x}", "line 2, column 6"},
                              {"{\"a\": 1,\n}", "line 2, column 1: JSON allows no comma"},
                              {"[1, ]", "no comma"},
                              {"{// why\n}", "column 2: JSON has no comments"},
                              {"{'a': 1}", "double quotes"},
                              {"{\"a\": [1", "cut short"},
                              {"{} {}", "column 4"},
                              {"{\"a\": \"C:\\parts\"}", "backslash"},
                              {"{\"a\": \"b\\u0000c\"}", "\\u0000"},
                              {"{\"a\": \"pi\xe8"
                               "ce\"}",
                               "not UTF-8"},
                              {"{\"a\": [1e999]}", "\"a\" is too large"},
                              {"[{\"a\": 1, \"b\": 2, \"a\": 3}]", "\"a\" is given twice"}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        SrError error;
        assert_null(json_file_parse(files[i][0], strlen(files[i][0]), "a.json", &error));
        assert_mentions(error.message, files[i][1]);
    }
}

TEST(nesting_stops_at_the_limit) {
    for (size_t depth = MAX_JSON_DEPTH; depth <= MAX_JSON_DEPTH + 1; depth++) {
        char text[2 * MAX_JSON_DEPTH + 2];
        memset(text, '[', depth);
        memset(text + depth, ']', depth);
        cJSON *root = json_file_parse(text, 2 * depth, "a.json", NULL);
        assert_int_equal(root != NULL, depth <= MAX_JSON_DEPTH);
        cJSON_Delete(root);
    }
}

TEST(files_past_the_limit_and_folders_are_refused) {
    Bytes bytes;
    SrError error;
    assert_false(bytes_read(&bytes, "/dev/zero", 1 << 20, &error));
    assert_mentions(error.message, "/dev/zero: the file is larger than the limit of 1 MiB");
    assert_null(json_file_load("/", &error));
    assert_mentions(error.message, "directory");
}

TEST(the_nearest_name_is_suggested_only_if_it_is_near) {
    const char *names[] = {"reach", "tool", "tool-tip", "cutter-length", "contact-tolerance"};
    const char *slips[][2] = {{"raech", "reach"},
                              {"tools", "tool"},
                              {"TOOL_TIP", "tool-tip"},
                              {"cutterLength", "cutter-length"},
                              {"tolerance", "contact-tolerance"}};
    for (size_t i = 0; i < COUNT_OF(slips); i++)
        assert_string_equal(nearest_name(slips[i][0], names, COUNT_OF(names)), slips[i][1]);
    assert_null(nearest_name("colour", names, COUNT_OF(names)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(marked_and_wide_text_is_read),
        cmocka_unit_test(faults_are_placed_and_explained),
        cmocka_unit_test(nesting_stops_at_the_limit),
        cmocka_unit_test(files_past_the_limit_and_folders_are_refused),
        cmocka_unit_test(the_nearest_name_is_suggested_only_if_it_is_near),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
