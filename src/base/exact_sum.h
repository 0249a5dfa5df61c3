/* A sum of doubles without rounding, so that the order of its terms, and with it the number of
 * ranks, cannot change the result. It is a fixed-point number wide enough for any double
 * (Kulisch's accumulator), held as 32-bit digits with room for carries. */
#pragma once

#include <stdint.h>

enum { EXACT_SUM_DIGITS = 68 };

/* Zero is an empty sum. Digit-wise addition adds two sums, as MPI_SUM does. */
typedef struct {
  int64_t digit[EXACT_SUM_DIGITS];
} ExactSum;

/* The terms must be finite. */
void exact_sum_add(ExactSum *sum, const double *terms, int count);
double exact_sum_value(const ExactSum *sum);
