/* Whether new cells are admissible, and how short a time step they ask for. */
#pragma once

#include "models/finite_volume/kernel/rows.h"

typedef struct {
  Real rate;
  Mask inadmissible;
  double inverse_spacing[DIMENSIONS];
  /* 3 sum_d 1 / Delta_d^2. A face's harmonic mean can be twice its cell's coefficient, and
   * SSP-RK(3,4) is stable along the real axis up to 5.1. Zero without diffusion. */
  double diffusion_weight;
} Tally;

INLINE Tally empty_tally(const Stage *stage) {
  Tally tally = {.rate = real(0), .inadmissible = no_lanes()};
  for (int d = 0; d < DIMENSIONS; d++) {
    tally.inverse_spacing[d] = 1 / stage->mesh->spacing[d];
    if (stage->transport)
      tally.diffusion_weight += 3 * tally.inverse_spacing[d] * tally.inverse_spacing[d];
  }
  return tally;
}

INLINE Real flow_speed(State primitive, int d) {
  Real speed = magnitude(primitive.vector[0][d]);
  for (int v = 1; v < VECTORS; v++)
    speed = maximum(speed, magnitude(primitive.vector[v][d]));
  return speed;
}

/* Counts the cells in `lanes`, and returns those of them that are inadmissible. */
INLINE Mask tally_cells(Tally *tally, const Physics *physics, State primitive, Mask lanes) {
  const Real c = sound_speed_of(physics, primitive);
  Real rate = (flow_speed(primitive, 0) + c) * tally->inverse_spacing[0];
  for (int d = 1; d < DIMENSIONS; d++)
    rate += (flow_speed(primitive, d) + c) * tally->inverse_spacing[d];
  if (tally->diffusion_weight > 0)
    rate += transport_of(physics, primitive).diffusivity * tally->diffusion_weight;
  const Mask good =
      both(lanes, both(is_admissible(physics, primitive), less(rate, real(INFINITY))));
  tally->rate = choose(good, maximum(rate, tally->rate), tally->rate);
  tally->inadmissible = either(tally->inadmissible, unless(lanes, good));
  return unless(lanes, good);
}

INLINE Survey survey_of(const Tally *output, const Tally *input) {
  return (Survey){largest_lane(output->rate), largest_lane(input->rate),
                  any(either(output->inadmissible, input->inadmissible))};
}

static void survey_row(const Stage *stage, const Run *run, const double *primitives, Tally *total) {
  const Physics physics = stage->physics;
  Tally tally = *total;
  for (int i = 0; i < run->count; i += LANES)
    tally_cells(&tally, &physics, load_state(primitives + i, PITCH, 0), fluid_lanes(stage, run, i));
  *total = tally;
}

static Survey survey_and_mark(const Stage *stage, Box box) {
  Tally tally = empty_tally(stage);
  FOR_EACH_ROW (box, j, k) {
    const Run run = {0, box_extent(box, 0), {box.lower[0], j, k}};
    const double *row = field_cell(stage->output, 0, run.first);
    for (int i = 0; i < run.count; i += LANES) {
      const State conserved = load_state(row + i, stage->output->component_stride, 0);
      const Mask bad =
          tally_cells(&tally, &stage->physics, to_primitive(&stage->physics, conserved),
                      fluid_lanes(stage, &run, i));
      if (any(bad) && stage->marks)
        store_where(bad, field_cell(stage->marks, 0, run.first) + i,
                    load_beside(stage->marks, &run, i, 0) + 1.0);
    }
  }
  return survey_of(&tally, &tally);
}
