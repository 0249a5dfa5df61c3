/* A failure: the exit status it leads to and one message for the user. */
#pragma once

#include <stdbool.h>

typedef enum {
  STATUS_OK = 0,
  STATUS_BAD_INPUT = 2,
  STATUS_NUMERICAL = 3,
  STATUS_IO = 4,
  STATUS_STOPPED = 75,
} Status;

typedef struct {
  Status status;
  char message[2048];
} Error;

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Keeps the first failure: later ones are usually its consequences. */
void error_record(Error *error, Status status, const char *format, ...) PRINTF_LIKE(3);

/* For `return FAIL(...)` in functions that return whether they succeeded. */
#define FAIL(...) (error_record(__VA_ARGS__), false)
