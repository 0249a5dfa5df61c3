/* The four-equation model, one cell at a time. */
#include "models/finite_volume/system.h"
#include "models/four_equation/equations.h"

static void conserve(const Case *spec, const PointState *point, Unknowns *unknowns) {
  const Physics physics = {.fluids = spec->fluids};
  const State w = to_conserved(&physics, pack(point->alpha * point->density[HEAVY],
                                              (1 - point->alpha) * point->density[LIGHT],
                                              point->pressure, point->velocity[HEAVY]));
  memcpy(unknowns->scalar, w.scalar, sizeof w.scalar);
  memcpy(unknowns->vector, w.vector, sizeof w.vector);
}

static PointState point_of(const Case *spec, const Unknowns *unknowns) {
  const Physics physics = {.fluids = spec->fluids};
  const double *scalar = unknowns->scalar;
  const Side side =
      as_side(&physics, to_primitive(&physics, pack(scalar[HEAVY], scalar[LIGHT], scalar[ENERGY],
                                                    unknowns->vector[0])));
  PointState point = {.alpha = side.mixture.alpha};
  for (int phase = 0; phase < PHASES; phase++) {
    point.temperature[phase] = side.mixture.temperature;
    memcpy(point.velocity[phase], side.state.velocity, sizeof side.state.velocity);
  }
  return at_pressure(spec, point, side.state.pressure);
}

DECLARE_KERNELS(four_equation);

const Equations four_equation = {
    .scalars = SCALARS,
    .vectors = VECTORS,
    .temperatures = TEMPERATURES,
    .scalar_names = {"mass_heavy", "mass_light", "energy"},
    .vector_names = {"momentum"},
    .kernels = KERNEL_TABLE(four_equation),
    .conserve = conserve,
    .point_of = point_of,
};
