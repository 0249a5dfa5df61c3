/* How fields reach a file: a box of owned cells at a time, so that no whole field is copied. */
#pragma once

#include "base/mesh.h"

typedef struct {
  /* Sets values[field * box_cells(box) + cell], x fastest, for `count` fields. */
  void (*fill)(void *context, Box box, double *values);
  void *context;
  int count;
} FieldSource;
