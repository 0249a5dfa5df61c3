/* What a user asks of a run, from the command line or through the library. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { NO_STEP_LIMIT = -1 };

/* Absent strings are NULL, and other absent entries zero. */
typedef struct {
  const char *case_file;
  int setting_count;
  const char *const *settings;
  const char *out, *from, *kernel;
  bool resume, overwrite, quiet;
  double max_wall;
  int64_t max_steps;
  int rank_grid[3];
} Request;
