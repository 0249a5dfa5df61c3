#include <math.h>

#include "run/schedule.h"
#include "unit.h"

START_TEST(outputs_fall_on_the_decimals_that_a_user_would_type) {
  double time = 0;
  for (int k = 1; k <= 100000; k++) {
    time = schedule_next_output(time, 0.001, 1000);
    ck_assert(time == k / 1000.0);
  }
}
END_TEST

START_TEST(the_end_is_an_output_once) {
  ck_assert(schedule_next_output(0, 0, 0.7) == 0.7);
  ck_assert(schedule_next_output(0.6, 0.3, 0.7) == 0.7);
  ck_assert(schedule_next_output(0.5, 1.0 / 3, 2.0 / 3) == 2.0 / 3);
  ASSERT_CLOSE(schedule_next_output(2.0 / 3, 1.0 / 3, 2), 1, 1e-15);
}
END_TEST

START_TEST(steps_land_on_the_target_without_a_sliver) {
  const double target = 1, longest = 0.1 * (1 - pow(10, -_i));
  double time = 0;
  while (time != target) {
    const double dt = schedule_step(time, target, longest);
    ck_assert(0.499 * longest < dt && dt <= longest);
    time = schedule_advance(time, dt, target);
    ck_assert(time <= target);
  }
}
END_TEST

START_TEST(rounding_adds_no_step) {
  int steps = 0;
  for (double time = 0; time != 1; steps++)
    time = schedule_advance(time, schedule_step(time, 1, 0.001), 1);
  ck_assert_int_eq(steps, 1000);
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_test(tests, outputs_fall_on_the_decimals_that_a_user_would_type);
  tcase_add_test(tests, the_end_is_an_output_once);
  tcase_add_loop_test(tests, steps_land_on_the_target_without_a_sliver, 1, 17);
  tcase_add_test(tests, rounding_adds_no_step);
}
