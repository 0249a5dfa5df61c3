#include <string.h>

#include "base/memory.h"
#include "cli/options.h"
#include "unit.h"

enum { MAX_WORDS = 6 };

static const struct {
  const char *cause;
  char *words[MAX_WORDS];
} mistakes[] = {
    {"no command", {NULL}},
    {"unknown command 'walk'", {"walk"}},
    {"needs a case file", {"run"}},
    {"needs a file", {"inspect"}},
    {"unexpected", {"run", "a.yaml", "b.yaml"}},
    {"no option --fast", {"run", "a.yaml", "--fast"}},
    {"no option --ranks", {"run", "a.yaml", "--ranks", "4"}},
    {"--out needs a value", {"run", "a.yaml", "--out"}},
    {"--out needs a value", {"run", "a.yaml", "--out", "--resume"}},
    {"takes no value", {"run", "a.yaml", "--resume=no"}},
    {"KEY=VALUE", {"run", "a.yaml", "--set", "time.end"}},
    {"found 'soon'", {"run", "a.yaml", "--max-wall", "soon"}},
    {"above zero", {"run", "a.yaml", "--max-wall=0s"}},
    {"found '-1'", {"run", "a.yaml", "--max-steps", "-1"}},
    {"whole number", {"run", "a.yaml", "--max-steps", "1.5"}},
    {"found '2x2'", {"run", "a.yaml", "--rank-grid", "2x2"}},
    {"one to three", {"run", "a.yaml", "--rank-grid", "1,1,1,1"}},
    {"put it before", {"run", "a.yaml", "--", "-log_view", "--resume"}},
    {"found '0'", {"check", "a.yaml", "--ranks", "0"}},
    {"only 'spume run'", {"check", "a.yaml", "--", "-log_view"}},
};

START_TEST(bad_usage_is_refused_with_its_cause) {
  char *argv[MAX_WORDS + 1] = {"spume"};
  int argc = 1;
  for (char *const *word = mistakes[_i].words; *word; word++)
    argv[argc++] = *word;
  Options options;
  Error error = {0};
  ck_assert(!options_parse(&options, argc, argv, &error));
  options_free(&options);
  ck_assert_int_eq(error.status, STATUS_BAD_INPUT);
  ck_assert_msg(strstr(error.message, mistakes[_i].cause), "%s", error.message);
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, bad_usage_is_refused_with_its_cause, 0, LENGTH(mistakes));
}
