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

/* What an update reads and writes, copied so that it can stay in registers. */
typedef struct {
  Physics physics;
  Axis axes[DIMENSIONS];
  Balance rows;
  double dt;
  ptrdiff_t pitch;
  const double *input, *origin;
  double *output;
} Update;

INLINE Update update_of(const Stage *stage, const Run *run, const Balance *balance, bool weighs) {
  Update update = {.physics = stage->physics,
                   .rows = *balance,
                   .dt = stage->dt,
                   .pitch = stage->input->component_stride,
                   .input = field_cell(stage->input, 0, run->first),
                   .origin = stage->origin ? field_cell(stage->origin, 0, run->first) : NULL,
                   .output = field_cell(stage->output, 0, run->first)};
  for (int d = 0; d < DIMENSIONS; d++)
    update.axes[d] = (Axis){1 / stage->mesh->spacing[d], weighs ? stage->physics.gravity[d] : 0};
  return update;
}

INLINE State advanced(const Update *update, int i) {
  const State old = load_state(update->input + i, update->pitch, 0);
  State w = old, start = old,
        rate = rate_of_change(&update->physics, update->axes, update->rows, i);
  FOR_EACH_UNKNOWN (n)
    *unknown(&w, n) += update->dt * *unknown(&rate, n);
  if (update->origin) {
    start = load_state(update->origin + i, update->pitch, 0);
    FOR_EACH_UNKNOWN (n)
      *unknown(&w, n) = *unknown(&start, n) + (*unknown(&w, n) - *unknown(&start, n)) * (1.0 / 3);
  }
  return relaxed(&update->physics, w, old, start);
}

INLINE void store_output(const Update *update, int i, Mask lanes, State w) {
  FOR_EACH_UNKNOWN (n)
    store_where(lanes, update->output + i + n * update->pitch, *unknown(&w, n));
}

static void update_row(const Stage *stage, const Run *run, const Balance *balance) {
  const Update update = update_of(stage, run, balance, true);
  for (int i = 0, count = run->count; i < count; i += LANES) {
    State w = advanced(&update, i);
    if (stage->solid)
      w = choose_state(solid_beside(stage, run, i, 0),
                       load_state(update.input + i, update.pitch, 0), w);
    store_output(&update, i, first_lanes(count - i), w);
  }
}

/* The conserved state after falling for a time, with the same pressure and temperatures. */
INLINE State after_free_fall(const Physics *physics, State w, double time) {
  State primitive = to_primitive(physics, w);
  State before = to_conserved(physics, primitive);
  for (int v = 0; v < VECTORS; v++)
    for (int d = 0; d < DIMENSIONS; d++)
      primitive.vector[v][d] += time * physics->gravity[d];
  State after = to_conserved(physics, primitive);
  FOR_EACH_UNKNOWN (n)
    *unknown(&after, n) = *unknown(&w, n) + (*unknown(&after, n) - *unknown(&before, n));
  return choose_state(is_admissible(physics, primitive), after, w);
}

/* Gravity's work on the mass that crosses the faces can fall short of a cell's gain in kinetic
 * energy, and the rest comes out of its heat. Beside a vacuum there is none to spare, so the last
 * resort of a repair lets the cell fall freely instead. */
static __attribute__((noinline)) void repair_row(const Stage *stage, const Run *run,
                                                 const Balance *balance) {
  const Update update = update_of(stage, run, balance, false);
  const double time = stage->origin ? stage->dt / 3 : stage->dt;
  for (int i = 0; i < run->count; i += LANES) {
    const Mask falling = both(fluid_lanes(stage, run, i),
                              greater(load_beside(stage->marks, run, i, 0), real(MARK_DIFFUSIVE)));
    if (any(falling))
      store_output(&update, i, falling,
                   after_free_fall(&update.physics, advanced(&update, i), time));
  }
}

static void raise_peak(const Stage *stage, const Run *run, const double *primitive) {
  double *peak = field_cell(stage->peak, 0, run->first);
  const double *pressure = primitive + (ptrdiff_t)PRESSURE * PITCH;
  for (int i = 0; i < run->count; i += LANES)
    store_where(first_lanes(run->count - i), peak + i, maximum(load(pressure + i), load(peak + i)));
}
