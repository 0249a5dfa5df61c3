/* Makes a Kernel of a model's equations. Its kernel.c includes those, then this, and ends with
 * DEFINE_KERNEL(model). */
#pragma once

#include "models/finite_volume/kernel/sweep.h"

static void fill_transport(const Stage *stage, Box box) {
  const ptrdiff_t pitch = stage->transport->component_stride;
  FOR_EACH_ROW (box, j, k) {
    const Run run = {0, box_extent(box, 0), {box.lower[0], j, k}};
    const double *from = field_cell(stage->input, 0, run.first);
    double *to = field_cell(stage->transport, 0, run.first);
    for (int i = 0; i < run.count; i += LANES) {
      const State cell =
          to_primitive(&stage->physics, load_state(from + i, stage->input->component_stride, 0));
      const Transport transport = transport_of(&stage->physics, cell);
      const Mask lanes = fluid_lanes(stage, &run, i);
      store_where(lanes, to + i + TRANSPORT_ALPHA * pitch, transport.alpha);
      for (int t = 0; t < TEMPERATURES; t++)
        store_where(lanes, to + i + (TRANSPORT_TEMPERATURE + t) * pitch, transport.temperature[t]);
      for (int n = 0; n < VECTORS * DIMENSIONS; n++)
        store_where(lanes, to + i + (TRANSPORT_VELOCITY + n) * pitch,
                    cell.vector[n / DIMENSIONS][n % DIMENSIONS]);
    }
  }
}

typedef struct {
  Mask lanes;
  double *next;
  ptrdiff_t pitch;
} Columns;

INLINE void put(Columns *columns, Real value) {
  store_where(columns->lanes, columns->next, value);
  columns->next += columns->pitch;
}

/* In the order of solver_name_fields. */
static void derive(const Stage *stage, const Field *cells, int count, double *values,
                   ptrdiff_t pitch) {
  const Physics *physics = &stage->physics;
  for (int i = 0; i < count; i += LANES) {
    const State conserved = load_state(cells->first + i, cells->component_stride, 0);
    const State primitive = to_primitive(physics, conserved);
    const Description cell = describe(physics, conserved, primitive);
    Columns columns = {first_lanes(count - i), values + i, pitch};
    put(&columns, cell.density);
    put(&columns, cell.alpha);
    put(&columns, primitive.scalar[PRESSURE]);
    put(&columns, cell.temperature);
    put(&columns, cell.mass[HEAVY]);
    put(&columns, cell.mass[LIGHT]);
    for (int d = 0; d < DIMENSIONS; d++)
      put(&columns, cell.velocity[d]);
    for (int n = 0; n < OWN_FIELDS; n++)
      put(&columns, cell.own[n]);
    put(&columns, maximum(primitive.scalar[PRESSURE], load(field_at(cells, UNKNOWNS, i, 0, 0))));
    if (stage->solid)
      put(&columns, load(field_at(cells, UNKNOWNS + 1, i, 0, 0)));
    put(&columns, cell.energy);
    put(&columns, cell.kinetic_energy);
    put(&columns,
        square_root(dot(cell.velocity, cell.velocity)) / sound_speed_of(physics, primitive));
  }
}

#define DEFINE_KERNEL(model)                                                                       \
  const Kernel KERNEL_NAME(model, KERNEL_BUILD) = {sizeof(Workspace), sweep_tile, survey_and_mark, \
                                                   fill_transport, derive}
