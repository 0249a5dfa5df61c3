/* The load on the wall faces of a run's cells. */
#pragma once

#include "models/finite_volume/kernel/reconstruct.h"
#include "models/finite_volume/kernel/update.h"

/* `output` is the row of new primitives, or NULL in a stage that does not find them. */
static void read_gauges(const Stage *stage, const Run *run, const Balance *balance,
                        const double *output) {
  const size_t *start =
      stage->gauges.start + box_row_number(stage->input->owned, run->first[1], run->first[2]);
  for (size_t n = start[0]; n < start[1]; n++) {
    const Gauge gauge = stage->gauges.list[n];
    const int i = gauge.i - run->first[0];
    if (i < 0 || i >= run->count)
      continue;
    const double *fluxes = (gauge.side ? balance->upper : balance->lower)[gauge.axis];
    stage->wall_fluxes[n] = first_lane(normal_momentum_flux(load_flux(fluxes + i)));
    if (output) {
      const State cell = load_state(output + i, PITCH, 0);
      const double reach = (2 * gauge.side - 1) * reach_along(stage, gauge.axis);
      stage->wall_pressures[n] = first_lane(cell.scalar[PRESSURE] + density_of(cell) * reach);
    }
  }
}
