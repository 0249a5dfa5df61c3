/* Drag and heat exchange between the phases, on the conserved output of a stage. Each damps one
 * combination of the unknowns, with the weights of decay.h. */
#pragma once

#include "models/six_equation/slip.h"

#include "models/two_temperature/pressure.h"

/* The conserved states that the weights apply to. */
typedef struct {
  State origin, input, output;
} History;

INLINE Real weighted(const double weight[WEIGHTS], Real origin, Real input, Real output) {
  return weight[OF_ORIGIN] * origin + weight[OF_INPUT] * input + weight[OF_OUTPUT] * output;
}

/* m_1 m_2 (u_2 - u_1) / rho */
INLINE Real relative_momentum(State conserved, int d) {
  return (conserved.scalar[HEAVY] * conserved.vector[LIGHT][d] -
          conserved.scalar[LIGHT] * conserved.vector[HEAVY][d]) *
         (1.0 / total_mass(conserved));
}

/* Gives the light phase momentum from the heavy, at a point that moves with `velocity`. */
INLINE State with_impulse(State conserved, int d, Real impulse, Real velocity) {
  conserved.vector[HEAVY][d] -= impulse;
  conserved.vector[LIGHT][d] += impulse;
  return with_transfer(conserved, impulse * velocity);
}

/* Drag works at the barycentric velocity. A vanishing phase then keeps only a share of its slip,
 * and that force works at the mean of the interface velocity before and after. */
INLINE State after_drag(const Physics *physics, History w) {
  const State before = to_primitive(physics, w.input);
  const Real kept = freedom(w.output);
  State conserved = w.output;
  for (int d = 0; d < DIMENSIONS; d++) {
    const Real undamped = relative_momentum(w.output, d), centre = barycentric_velocity(before, d);
    const Real damped = weighted(physics->own + DRAG_WEIGHTS, relative_momentum(w.origin, d),
                                 relative_momentum(w.input, d), undamped);
    conserved = with_impulse(conserved, d, damped - undamped, centre);
    conserved =
        with_impulse(conserved, d, (kept - 1.0) * damped,
                     centre + 0.5 * (1.0 + kept) * (interface_velocity(before, d) - centre));
  }
  return conserved;
}

/* C_k / (C_1 + C_2), with C_k = m_k cp_k */
INLINE Real capacity_share(const Physics *physics, State conserved, int k) {
  const Real heavy = conserved.scalar[HEAVY] * physics->fluids.heavy.cp;
  const Real light = conserved.scalar[LIGHT] * physics->fluids.light.cp;
  return (k == HEAVY ? heavy : light) * (1.0 / (heavy + light));
}

/* C_1 C_2 (T_2 - T_1) / (C_1 + C_2): the light phase's enthalpy beyond its share. */
INLINE Real excess_enthalpy(const Physics *physics, State conserved) {
  Real enthalpy[PHASES];
  FOR_EACH_PHASE (k)
    enthalpy[k] = gas_of(physics, k).gamma * thermal_energy(physics, conserved, k);
  return capacity_share(physics, conserved, HEAVY) * enthalpy[LIGHT] -
         capacity_share(physics, conserved, LIGHT) * enthalpy[HEAVY];
}

/* The phase holds its share of the enthalpy rho e + p, and `excess` more. */
INLINE Swelling heated_swelling(const Physics *physics, State conserved, int k, Real excess) {
  const Gas gas = gas_of(physics, k);
  const Real share = capacity_share(physics, conserved, k);
  Real energy = real(-gas.p_inf);
  FOR_EACH_PHASE (each)
    energy += conserved.scalar[ENERGY + each] - phase_kinetic_energy(conserved, each);
  const double gas_part = (gas.gamma - 1) / gas.gamma;
  return (Swelling){gas_part * share, gas_part * (share * energy + excess), real(gas.p_inf)};
}

/* All three states are at one pressure, and so is the result. */
INLINE State after_heat_exchange(const Physics *physics, History w) {
  const Real excess =
      weighted(physics->own + HEAT_WEIGHTS, excess_enthalpy(physics, w.origin),
               excess_enthalpy(physics, w.input), excess_enthalpy(physics, w.output));
  const Swelling light = heated_swelling(physics, w.output, LIGHT, excess);
  const Real pressure = filling_pressure(heated_swelling(physics, w.output, HEAVY, -excess), light);
  const Real alpha = fraction_at(light, pressure);
  const Real energy = alpha * internal_energy(gas_of(physics, LIGHT), pressure) +
                      phase_kinetic_energy(w.output, LIGHT);
  State conserved = with_transfer(w.output, energy - w.output.scalar[ENERGY + LIGHT]);
  conserved.scalar[ALPHA_LIGHT] = alpha;
  return conserved;
}
