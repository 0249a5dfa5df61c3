/* A run's new state, from the fluxes through its faces. */
#pragma once

#include "models/finite_volume/kernel/rows.h"

typedef struct {
  const double *primitive, *lower[DIMENSIONS], *upper[DIMENSIONS];
} Balance;

/* L(w): minus the divergence of the flux, and the model's sources along each axis. */
INLINE State rate_of_change(const Physics *physics, const Axis axes[DIMENSIONS], Balance rows,
                            int i) {
  const State cell = load_state(rows.primitive + i, PITCH, 0);
  State total;
  _Pragma("GCC unroll 3") for (int axis = 0; axis < DIMENSIONS; axis++) {
    Flux lower = load_flux(rows.lower[axis] + i), upper = load_flux(rows.upper[axis] + i);
    State rate;
    FOR_EACH_UNKNOWN (n)
      *unknown(&rate, n) =
          (*unknown(&lower.of, n) - *unknown(&upper.of, n)) * axes[axis].inverse_spacing;
    rate = with_sources(physics, axes[axis], turn(cell, axis), lower, upper, rate);
    FOR_EACH_UNKNOWN (n) {
      Real *sum = unknown(&total, unturned(n, axis));
      *sum = axis ? *sum + *unknown(&rate, n) : *unknown(&rate, n);
    }
  }
  return total;
}

static void update(const Stage *stage, const Run *run, const Balance *balance) {
  const Physics physics = stage->physics;
  const Balance rows = *balance;
  const double dt = stage->dt;
  const ptrdiff_t pitch = stage->input->component_stride;
  const double *input = field_cell(stage->input, 0, run->first);
  const double *origin = stage->origin ? field_cell(stage->origin, 0, run->first) : NULL;
  double *output = field_cell(stage->output, 0, run->first);
  Axis axes[DIMENSIONS];
  for (int d = 0; d < DIMENSIONS; d++)
    axes[d] = (Axis){1 / stage->mesh->spacing[d], physics.gravity[d]};

  for (int i = 0, count = run->count; i < count; i += LANES) {
    const State old = load_state(input + i, pitch, 0);
    State w = old, start = old, rate = rate_of_change(&physics, axes, rows, i);
    FOR_EACH_UNKNOWN (n)
      *unknown(&w, n) += dt * *unknown(&rate, n);
    if (origin) {
      start = load_state(origin + i, pitch, 0);
      FOR_EACH_UNKNOWN (n)
        *unknown(&w, n) = *unknown(&start, n) + (*unknown(&w, n) - *unknown(&start, n)) * (1.0 / 3);
    }
    w = relaxed(&physics, w, old, start);
    if (stage->solid)
      w = choose_state(solid_beside(stage, run, i, 0), old, w);
    const Mask lanes = first_lanes(count - i);
    FOR_EACH_UNKNOWN (n)
      store_where(lanes, output + i + n * pitch, *unknown(&w, n));
  }
}

static void raise_peak(const Stage *stage, const Run *run, const double *primitive) {
  double *peak = field_cell(stage->peak, 0, run->first);
  const double *pressure = primitive + (ptrdiff_t)PRESSURE * PITCH;
  for (int i = 0; i < run->count; i += LANES)
    store_where(first_lanes(run->count - i), peak + i, maximum(load(pressure + i), load(peak + i)));
}
