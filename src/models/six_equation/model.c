#include "models/six_equation/decay.h"
#include "models/six_equation/equations.h"

#include "models/two_temperature/cell.h"

static void name_own_fields(const Case *spec, Names *names) {
  name_temperatures(spec, names);
  names_add_vector(names, "velocity_heavy", spec->mesh.dimensions);
  names_add_vector(names, "velocity_light", spec->mesh.dimensions);
  names_add(names, "non_hyperbolic");
}

/* A relaxation time that the case does not give is infinite. */
static Decay decay_over(int stage, double dt, double time) {
  return decay_weights(stage, time > 0 ? 0.5 * dt / time : 0);
}

static void set_weights(double weight[WEIGHTS], Decay decay) {
  weight[OF_ORIGIN] = decay.origin;
  weight[OF_INPUT] = decay.input;
  weight[OF_OUTPUT] = decay.output;
}

static void prepare_stage(const Case *spec, int stage, double dt, Physics *physics) {
  const double drag_time = spec->relaxation.velocity_time;
  const double heat_time = spec->relaxation.temperature_time;
  double *own = physics->own, inverse_spacings = 0;
  set_weights(own + DRAG_WEIGHTS, decay_over(stage, dt, drag_time));
  set_weights(own + HEAT_WEIGHTS, decay_over(stage, dt, heat_time));
  own[EXCHANGES_HEAT] = heat_time > 0;
  own[SLIP_SURVIVAL] = decay_over(0, dt, drag_time).output;
  for (int axis = 0; axis < spec->mesh.dimensions; axis++)
    inverse_spacings += 1 / spec->mesh.spacing[axis];
  own[DRAG_SLOWNESS] =
      drag_time > 0 ? 2 * drag_time * inverse_spacings / spec->scheme.cfl : INFINITY;
  own[INTERFACIAL_FACTOR] = spec->interfacial_pressure;
}

DECLARE_KERNELS(six_equation);

const Equations six_equation = {
    .scalars = SCALARS,
    .vectors = VECTORS,
    .temperatures = TEMPERATURES,
    .scalar_names = PHASE_SCALAR_NAMES,
    .vector_names = {"momentum_heavy", "momentum_light"},
    .kernels = KERNEL_TABLE(six_equation),
    .conserve = conserve,
    .point_of = point_of,
    .name_own_fields = name_own_fields,
    .prepare_stage = prepare_stage,
    .settle = settle,
};
