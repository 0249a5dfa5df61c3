/* The state of two phases at one pressure, each with its own temperature: what the five- and
 * six-equation models share. Conserved: (m_1, m_2, alpha_2, E_1, E_2; momenta), with E_k a phase's
 * total energy per volume. Primitive: (rho_1, rho_2, alpha_2, p; velocities).
 * A model first defines VECTORS, FACE_VALUES and OWN_FIELDS. */
#pragma once

#include <float.h>

/* The light phase's fraction is stored since a trace of gas must keep all its digits. */
enum { ALPHA_LIGHT = 2, ENERGY = 3, PRESSURE = 3, SCALARS = 5, TEMPERATURES = 2 };

#include "models/finite_volume/kernel/state.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument names the loop variable.
#define FOR_EACH_PHASE(k) _Pragma("GCC unroll 2") for (int k = 0; (k) < PHASES; (k)++)

typedef struct {
  double gamma, p_inf, cv;
} Gas;

INLINE Gas gas_of(const Physics *physics, int k) {
  const Fluid fluid = k == HEAVY ? physics->fluids.heavy : physics->fluids.light;
  return (Gas){fluid.cp / fluid.cv, fluid.p_inf, fluid.cv};
}

/* rho e */
INLINE Real internal_energy(Gas gas, Real pressure) {
  return (pressure + gas.gamma * gas.p_inf) * (1 / (gas.gamma - 1));
}

/* rho c^2 */
INLINE Real stiffness(Gas gas, Real pressure) {
  return gas.gamma * (pressure + gas.p_inf);
}

/* The vector that holds a phase's velocity. */
INLINE int carrier(int k) {
  return k % VECTORS;
}

/* alpha_k, of a conserved or a primitive state. */
INLINE Real fraction(State state, int k) {
  return k == LIGHT ? state.scalar[ALPHA_LIGHT] : 1.0 - state.scalar[ALPHA_LIGHT];
}

INLINE Real total_mass(State conserved) {
  return conserved.scalar[HEAVY] + conserved.scalar[LIGHT];
}

INLINE Real phase_velocity(State conserved, int k, int d) {
  const Real mass = VECTORS == 1 ? total_mass(conserved) : conserved.scalar[k];
  return conserved.vector[carrier(k)][d] * (1.0 / mass);
}

INLINE Real phase_kinetic_energy(State conserved, int k) {
  Real velocity[DIMENSIONS];
  for (int d = 0; d < DIMENSIONS; d++)
    velocity[d] = phase_velocity(conserved, k, d);
  return 0.5 * conserved.scalar[k] * dot(velocity, velocity);
}

/* m_k cv_k T_k = alpha_k (p + p_inf_k) / (gamma_k - 1) */
INLINE Real thermal_energy(const Physics *physics, State conserved, int k) {
  return conserved.scalar[ENERGY + k] - phase_kinetic_energy(conserved, k) -
         fraction(conserved, k) * gas_of(physics, k).p_inf;
}

/* The pressure is read from the light phase, which resolves it even in a cavity. */
INLINE State to_primitive(const Physics *physics, State conserved) {
  const Real over_fractions = 1.0 / (fraction(conserved, HEAVY) * fraction(conserved, LIGHT));
  const Real over_light = fraction(conserved, HEAVY) * over_fractions;
  const Gas light = gas_of(physics, LIGHT);
  State state = {
      .scalar = {conserved.scalar[HEAVY] * fraction(conserved, LIGHT) * over_fractions,
                 conserved.scalar[LIGHT] * over_light, conserved.scalar[ALPHA_LIGHT],
                 (light.gamma - 1) * thermal_energy(physics, conserved, LIGHT) * over_light -
                     light.p_inf}};
  for (int v = 0; v < VECTORS; v++)
    for (int d = 0; d < DIMENSIONS; d++)
      state.vector[v][d] = phase_velocity(conserved, v, d);
  return state;
}

/* From here on, states are primitive unless they are called conserved. */
INLINE Real partial_mass(State state, int k) {
  return fraction(state, k) * state.scalar[k];
}

INLINE Real density_of(State state) {
  return partial_mass(state, HEAVY) + partial_mass(state, LIGHT);
}

INLINE Real mass_fraction(State state, int k) {
  return partial_mass(state, k) * (1.0 / density_of(state));
}

INLINE Real barycentric_velocity(State state, int d) {
  if (VECTORS == 1)
    return state.vector[0][d];
  return mass_fraction(state, HEAVY) * state.vector[HEAVY][d] +
         mass_fraction(state, LIGHT) * state.vector[carrier(LIGHT)][d];
}

INLINE Real phase_temperature(const Physics *physics, State state, int k) {
  const Gas gas = gas_of(physics, k);
  return (state.scalar[PRESSURE] + gas.p_inf) / ((gas.gamma - 1) * gas.cv * state.scalar[k]);
}

INLINE State to_conserved(const Physics *physics, State state) {
  State conserved = {.scalar[ALPHA_LIGHT] = state.scalar[ALPHA_LIGHT]};
  FOR_EACH_PHASE (k) {
    const Real mass = partial_mass(state, k), *velocity = state.vector[carrier(k)];
    conserved.scalar[k] = mass;
    conserved.scalar[ENERGY + k] =
        fraction(state, k) * internal_energy(gas_of(physics, k), state.scalar[PRESSURE]) +
        0.5 * mass * dot(velocity, velocity);
    for (int d = 0; d < DIMENSIONS; d++)
      conserved.vector[carrier(k)][d] += mass * velocity[d];
  }
  return conserved;
}

/* Both phases are present, with positive densities and temperatures. False for NaN. */
INLINE Mask is_admissible(const Physics *physics, State state) {
  Mask good = both(greater(state.scalar[PRESSURE], real(-physics->fluids.min_p_inf)),
                   less(state.scalar[PRESSURE], real(DBL_MAX)));
  FOR_EACH_PHASE (k)
    good = both(good, both(positive(fraction(state, k)), positive(state.scalar[k])));
  return good;
}

/* The speed of a wave that raises the pressure by `rise` and moves `inertia`. The modulus is
 * Wood's, 1 / K = sum_k alpha_k / K_k, with each K_k the chord of that phase's Hugoniot. */
INLINE Real wave_speed(const Physics *physics, State state, Real inertia, Real rise) {
  Real modulus[PHASES];
  FOR_EACH_PHASE (k) {
    const Gas gas = gas_of(physics, k);
    modulus[k] = stiffness(gas, state.scalar[PRESSURE]) + 0.5 * (gas.gamma + 1) * rise;
  }
  const Real softness =
      fraction(state, HEAVY) * modulus[LIGHT] + fraction(state, LIGHT) * modulus[HEAVY];
  return square_root(modulus[HEAVY] * modulus[LIGHT] / (softness * inertia));
}

/* Adding -0 costs nothing, where adding 0 would. */
INLINE Real sound_speed_with(const Physics *physics, State state, Real inertia) {
  return wave_speed(physics, state, inertia, real(-0.0));
}

/* The first own fields are the two temperatures. The mixture's is their mean by heat capacity. */
INLINE Description describe_phases(const Physics *physics, State conserved, State state) {
  Description cell = {.density = total_mass(conserved), .alpha = fraction(state, HEAVY)};
  Real heat = real(0), capacity = real(0);
  FOR_EACH_PHASE (k) {
    cell.mass[k] = conserved.scalar[k];
    cell.energy += conserved.scalar[ENERGY + k];
    cell.kinetic_energy += phase_kinetic_energy(conserved, k);
    cell.own[k] = phase_temperature(physics, state, k);
    capacity += cell.mass[k] * gas_of(physics, k).cv;
    heat += cell.mass[k] * gas_of(physics, k).cv * cell.own[k];
  }
  cell.temperature = heat / capacity;
  for (int d = 0; d < DIMENSIONS; d++)
    cell.velocity[d] = barycentric_velocity(state, d);
  return cell;
}
