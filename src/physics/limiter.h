/* MUSCL3: a cell's values on its two faces, from the differences to its neighbours. */
#pragma once

#include "physics/real.h"
#include "physics/scheme.h"

/* w_i - w_{i-1} and w_{i+1} - w_i */
typedef struct {
  Real below, above;
} Differences;

/* How far the value falls to the lower face and rises to the upper one. */
typedef struct {
  Real lower, upper;
} Increments;

/* phi(r) = phi(1/r) = s^2 (3 - 2s) with s = 2r / (1 + r^2), and 0 for r <= 0. */
INLINE Differences limit_m3(Differences d) {
  const Real product = d.below * d.above;
  /* The constant keeps s within [0, 1] where the squares underflow. */
  const Real half_s = maximum(product, real(0)) / (square(d.below) + square(d.above) + 1e-300);
  const Real phi = square(half_s) * (12.0 - 16.0 * half_s);
  return (Differences){phi * d.below, phi * d.above};
}

INLINE Real minmod(Real a, Real b) {
  return maximum(minimum(a, b), real(0)) + minimum(maximum(a, b), real(0));
}

/* phi(r) = max(0, min(1, beta r)) */
INLINE Differences limit_minmod(Differences d, double beta) {
  return (Differences){minmod(d.below, beta * d.above), minmod(d.above, beta * d.below)};
}

/* upper = ((1 - kappa) phi(r) below + (1 + kappa) phi(1/r) above) / 4, and its mirror image. */
INLINE Increments muscl_increments(Limiter limiter, double kappa, double beta, Differences d) {
  if (limiter == LIMITER_M3)
    d = limit_m3(d);
  else if (limiter == LIMITER_MINMOD)
    d = limit_minmod(d, beta);
  const double far = 0.25 * (1 - kappa), near = 0.25 * (1 + kappa);
  return (Increments){far * d.above + near * d.below, far * d.below + near * d.above};
}
