#include <float.h>

#include "base/exact_sum.h"
#include "base/memory.h"
#include "unit.h"

static double sum_of(const double *terms, int count) {
  ExactSum sum = {0};
  exact_sum_add(&sum, terms, count);
  return exact_sum_value(&sum);
}

START_TEST(huge_terms_that_cancel_leave_the_small_one) {
  const double terms[] = {DBL_MAX / 4, -DBL_TRUE_MIN, 1e16, 1, -1e16, -1, -DBL_MAX / 4};
  ck_assert_double_eq(sum_of(terms, LENGTH(terms)), -DBL_TRUE_MIN);
}
END_TEST

START_TEST(a_long_run_of_one_exponent_does_not_overflow) {
  static double terms[1 << 14];
  for (int n = 0; n < LENGTH(terms); n++)
    terms[n] = 2 - DBL_EPSILON;
  ck_assert_double_eq(sum_of(terms, LENGTH(terms)), LENGTH(terms) * (2 - DBL_EPSILON));
}
END_TEST

START_TEST(sums_of_any_parts_add_to_the_same_bits) {
  static double terms[5000];
  srand48(1);
  for (int n = 0; n < LENGTH(terms); n++)
    terms[n] = (drand48() - 0.5) * exp(80 * drand48() - 40);
  ExactSum parts[3] = {0};
  for (int n = LENGTH(terms) - 1; n >= 0; n--)
    exact_sum_add(&parts[lrand48() % 3], &terms[n], 1);
  for (int digit = 0; digit < EXACT_SUM_DIGITS; digit++)
    parts[0].digit[digit] += parts[1].digit[digit] + parts[2].digit[digit];
  ck_assert_double_eq(exact_sum_value(&parts[0]), sum_of(terms, LENGTH(terms)));
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_test(tests, huge_terms_that_cancel_leave_the_small_one);
  tcase_add_test(tests, a_long_run_of_one_exponent_does_not_overflow);
  tcase_add_test(tests, sums_of_any_parts_add_to_the_same_bits);
}
