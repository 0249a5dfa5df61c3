#include <errno.h>
#include <sys/file.h>

#include "io/lock.h"
#include "scratch.h"

static int calls;

/* Takes the place of the C library's, as on Lustre mounted with noflock. */
int flock(int fd, int operation) {
  (void)fd, (void)operation;
  calls++;
  errno = ENOSYS;
  return -1;
}

START_TEST(a_file_system_without_locks_still_works) {
  const Label folder = scratch_create();
  Error error = {0};
  const int lock = lock_acquire(folder.text, &error);
  ck_assert_int_ge(lock, 0);
  ck_assert_int_eq(error.status, STATUS_OK);
  ck_assert_int_eq(calls, 1);
  lock_release(folder.text, lock);
  /* Which succeeds only on an empty folder. */
  ck_assert_int_eq(remove(folder.text), 0);
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_test(tests, a_file_system_without_locks_still_works);
}
