/* Formulas in x, y, z and t. */
#pragma once

#include <stdbool.h>

typedef struct Formula Formula;

/* A number, or a formula where `formula` is set. One that is not given evaluates to zero. */
typedef struct {
  bool given;
  double number;
  Formula *formula;
} Value;

double value_at(const Value *value, const double position[3], double time);
bool value_depends_on_time(const Value *value);
