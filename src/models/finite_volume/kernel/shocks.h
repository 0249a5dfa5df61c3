/* A shock stiffens aerated water so much that the cell inside it stops the flow behind like a
 * hammer, unless it has been brought up to speed first. Slopes hide from the flux the jump in
 * velocity that would do that, so in such cells pressure and velocity fall to first order.
 * The masses keep their slopes, and an interface stays sharp. */
#pragma once

#include "models/finite_volume/kernel/reconstruct.h"

/* Over a cell and its two neighbours. */
static const double shock_pressure_ratio = 1.25, shock_sound_speed_ratio = 1.1;
/* rho c^2 / p is gamma in a gas, which needs none of this. */
static const double least_liquid_stiffness = 4;

/* Fluids with one p_inf stiffen no more than a gas, and the paper's own options are left as it has
 * them. */
INLINE bool flattens_shocks(const Physics *physics) {
  const Scheme *scheme = &physics->scheme;
  return physics->fluids.heavy.p_inf != physics->fluids.light.p_inf &&
         scheme->reconstruction == RECONSTRUCTION_MUSCL3 && scheme->limiter != LIMITER_NONE &&
         scheme->variables == VARIABLES_PRIMITIVE && scheme->flux != FLUX_FVCF_PLAIN;
}

INLINE Mask differ_by(double ratio, Real below, Real centre, Real above) {
  return greater(maximum(maximum(below, above), centre), ratio * minimum(below, above));
}

INLINE Mask is_compressed(double min_p_inf, Stencil cells) {
  return both(greater(cells.below.vector[0][0], cells.above.vector[0][0]),
              differ_by(shock_pressure_ratio, cells.below.scalar[PRESSURE] + min_p_inf,
                        cells.centre.scalar[PRESSURE] + min_p_inf,
                        cells.above.scalar[PRESSURE] + min_p_inf));
}

INLINE Mask is_liquid(const Physics *physics, State cell, Real c) {
  return greater(density_of(cell) * square(c),
                 least_liquid_stiffness * (cell.scalar[PRESSURE] + physics->fluids.min_p_inf));
}

INLINE Mask stiffens(const Physics *physics, Stencil cells) {
  const Real below = sound_speed_of(physics, cells.below),
             above = sound_speed_of(physics, cells.above);
  return both(
      differ_by(shock_sound_speed_ratio, below, sound_speed_of(physics, cells.centre), above),
      either(is_liquid(physics, cells.below, below), is_liquid(physics, cells.above, above)));
}

static __attribute__((noinline)) void flatten_vector(const Stage *stage, const Run *run,
                                                     Neighbours rows, int i, double *lower,
                                                     double *upper) {
  const Physics *physics = &stage->physics;
  const Stencil cells = stencil_with_walls(stage, run, rows, i);
  const Mask shock =
      both(is_compressed(physics->fluids.min_p_inf, cells), stiffens(physics, cells));
  if (!any(shock))
    return;
  FaceStates flat = first_order(physics, cells.centre, cells.reach);
  FOR_EACH_UNKNOWN (n)
    if (n == PRESSURE || is_normal(n)) {
      store_where(shock, lower + i + (ptrdiff_t)n * PITCH, *unknown(&flat.lower, n));
      store_where(shock, upper + i + (ptrdiff_t)n * PITCH, *unknown(&flat.upper, n));
    }
}

static void flatten_shocks(const Stage *stage, const Run *run, Neighbours rows, double *lower,
                           double *upper) {
  const double min_p_inf = stage->physics.fluids.min_p_inf;
  Mask compressed[PITCH / LANES], some = no_lanes();
  for (int i = 0, count = run->count; i < count; i += LANES) {
    compressed[i / LANES] = is_compressed(min_p_inf, load_stencil(rows, i, run->axis, 0));
    some = either(some, compressed[i / LANES]);
  }
  for (int i = 0; (any(some) || stage->solid) && i < run->count; i += LANES) {
    const Mask walled = either(solid_beside(stage, run, i, -1), solid_beside(stage, run, i, 1));
    if (any(both(either(compressed[i / LANES], walled), fluid_lanes(stage, run, i))))
      flatten_vector(stage, run, rows, i, lower, upper);
  }
}
