/* The command line. */
#pragma once

#include "base/error.h"

typedef struct {
  /* The case file, or the file to inspect. */
  const char *path;
} Options;
