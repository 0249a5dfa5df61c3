/* Files as people save and type them give the same case as a clean one. */
#include "fixture.h"

#define MINUS "\xE2\x88\x92"
#define NO_BREAK_SPACE "\xC2\xA0"

static const struct {
  const char *clean, *typed;
} spellings[] = {
    {"grid", "\xEF\xBB\xBFgrid"},
    {"grid", "# 20 \xB0"
             "C, \x85\x93 in Latin-1\ngrid"},
    {"grid", "---\ngrid"},
    {"grid", "```yaml\ngrid"},
    {"0.8}\n", "0.8}\n---\n"},
    {"0.8}\n", "0.8}\x1A"},
    {"fluids:\n", "fluids:\r\n\t\r\n\t# a comment\r"},
    {"fluids:\n", "FLUIDS:\t\n"},
    {"p_inf", "P-Inf"},
    {"time", "Model: Four_Equation\nHydrostatic: NO\noutput:\ntime"},
    {"time", "model: four" MINUS "equation\ntime"},
    {"[100, 100]", "[1E+02, 1.0d2]"},
    {"[100, 100]", "['100', 10**2]"},
    {"1.6", "8/5"},
    {"0.01", "+.01"},
    {"[0, -10]", "[-0, " MINUS "10]"},
    {"-10", "\xE2\x80\x93"
            "1D1"},
    {"    alpha: ", "   " NO_BREAK_SPACE "alpha:" NO_BREAK_SPACE},
    {"alpha: 0.99", "alpha:\xA0"
                    "0.99"},
    {"0.99", "0.99\xE2\x80\x8B"},
    {"0.99", "\xE2\x80\x9C"
             "0.99\xE2\x80\x9D"},
    {"{gamma: 1.6, p_inf: 0, cv: 1}\n  light: {gamma: 1.4, p_inf: 0, cv: 1}",
     "&gas {gamma: 1.6, p_inf: 0, cv: 1}\n  light: {<<: *gas, gamma: 1.4}"},
};

START_TEST(spelling_does_not_matter) {
  char *text = replaced(DROP, spellings[_i].clean, spellings[_i].typed);
  assert_same_case(PARSE(DROP), PARSE(text));
  free(text);
}
END_TEST

START_TEST(formulas_are_forgiven_too) {
  assert_same_case(PARSE(DROP, "initial.0.pressure=1.0e1 - (x < 1 && y <= 1) * sin(pi*x)^2"),
                   PARSE(DROP, "initial.0.pressure=1.0D1 " MINUS
                               " (X < 1 AND y \xE2\x89\xA4 1) * Sin(PI*x)**2"));
}
END_TEST

START_TEST(utf16_and_utf32_are_read) {
  const int width = _i & 1 ? 4 : 2;
  const bool big_endian = _i & 2, marked = _i & 4;
  static const char text[] = "\xFF# \xE9\n" DROP;
  char bytes[4 * sizeof text];
  size_t length = 0;
  for (const char *letter = text + !marked; *letter; letter++) {
    const unsigned code = letter == text ? 0xFEFF : (unsigned char)*letter;
    for (int byte = 0; byte < width; byte++)
      bytes[length++] = (char)(code >> 8 * (big_endian ? width - 1 - byte : byte));
  }
  Error error = {0};
  Case *spec = case_parse(&(CaseSource){.name = "wide", .bytes = bytes, .length = length}, &error);
  ck_assert_msg(spec, "%s", error.message);
  assert_same_case(PARSE(DROP), spec);
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, spelling_does_not_matter, 0, LENGTH(spellings));
  tcase_add_test(tests, formulas_are_forgiven_too);
  tcase_add_loop_test(tests, utf16_and_utf32_are_read, 0, 8);
}
