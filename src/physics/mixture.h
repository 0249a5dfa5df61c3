/* The equation of state of two stiffened gases at one pressure and one temperature.
 * m_k = alpha_k rho_k is a partial mass, q_k = p + p_inf_k, and C = sum_k m_k cp_k. */
#pragma once

#include <float.h>

#include "physics/fluids.h"
#include "physics/real.h"

/* w = (m_1, m_2, rho u, rho E), or a flux of it. */
typedef struct {
  Real heavy, light, momentum[DIMENSIONS], energy;
} Conserved;

/* (m_1, m_2, u, p). At a face, velocity[0] is the normal component. */
typedef struct {
  Real heavy, light, velocity[DIMENSIONS], pressure;
} Primitive;

/* What follows from (m_1, m_2, p). Callers pay only for the members that they read. */
typedef struct {
  Real density, temperature, alpha, heat_capacity;
  /* rho h = C T */
  Real enthalpy;
  /* rho c^2, and c^2 */
  Real stiffness, sound_speed_squared;
} Mixture;

/* sum_k alpha_k = 1 with alpha_k = m_k R_k T / q_k gives T, and the sound speed is
 * 1 / (rho c^2) = sum_k alpha_k / q_k - 1 / (C T). Both are put over common denominators. */
INLINE Mixture mixture_of(const Fluids *fluids, Primitive state) {
  const Real q_heavy = state.pressure + fluids->heavy.p_inf;
  const Real q_light = state.pressure + fluids->light.p_inf;
  const Real heavy_share = state.heavy * fluids->heavy.gas_constant * q_light;
  const Real light_share = state.light * fluids->light.gas_constant * q_heavy;
  const Real shares = heavy_share + light_share;
  const Real capacity = state.heavy * fluids->heavy.cp + state.light * fluids->light.cp;
  const Real q_product = q_heavy * q_light;
  const Real softness = capacity * (heavy_share * q_light + light_share * q_heavy) - square(shares);
  return (Mixture){
      .density = state.heavy + state.light,
      .temperature = q_product / shares,
      .alpha = heavy_share / shares,
      .heat_capacity = capacity,
      .enthalpy = capacity * q_product / shares,
      .stiffness = capacity * q_product * shares / softness,
      .sound_speed_squared =
          capacity * q_product * shares / (softness * (state.heavy + state.light)),
  };
}

INLINE Real sound_speed(Mixture mixture) {
  return square_root(mixture.sound_speed_squared);
}

/* The mass flux Z through the shock that takes a state to `pressure`, or rho c if that is no
 * higher. For a rise d, the Hugoniot gives Z^2 = rho (C T - A d / 2) / (B C T - A), where A = sum_k
 * alpha_k q_k / (q_k + d) and B = sum_k alpha_k / (q_k + d). */
INLINE Real shock_impedance(const Fluids *fluids, Primitive state, Mixture mixture, Real pressure) {
  const Real rise = maximum(pressure - state.pressure, real(0));
  const Real q_heavy = state.pressure + fluids->heavy.p_inf,
             q_light = state.pressure + fluids->light.p_inf;
  /* alpha_k, times the other phase's q + d */
  const Real heavy = mixture.alpha * (q_light + rise),
             light = (1.0 - mixture.alpha) * (q_heavy + rise);
  const Real a = heavy * q_heavy + light * q_light,
             denominators = (q_heavy + rise) * (q_light + rise);
  return square_root(mixture.density * (mixture.enthalpy * denominators - 0.5 * rise * a) /
                     (mixture.enthalpy * (heavy + light) - a));
}

/* With T = (rho e + p) / C, sum_k alpha_k = 1 is a q^2 + b q - c = 0 in q = p + min_k p_inf_k.
 * This is its larger root, in the form without cancellation. */
INLINE Real mixture_pressure(const Fluids *fluids, Real heavy, Real light, Real internal_energy) {
  const double heavy_excess = fluids->heavy.p_inf - fluids->min_p_inf;
  const double light_excess = fluids->light.p_inf - fluids->min_p_inf;
  const Real energy = internal_energy - fluids->min_p_inf;
  const Real heavy_gas = heavy * fluids->heavy.gas_constant;
  const Real light_gas = light * fluids->light.gas_constant;
  const Real capacity = heavy * fluids->heavy.cp + light * fluids->light.cp;
  const Real cross = heavy_gas * light_excess + light_gas * heavy_excess;
  const Real a = heavy * fluids->heavy.cv + light * fluids->light.cv;
  const Real b =
      capacity * (heavy_excess + light_excess) - (heavy_gas + light_gas) * energy - cross;
  const Real c = cross * energy;
  const Real half_sum = 0.5 * (magnitude(b) + square_root(square(b) + 4.0 * a * c));
  const Mask b_positive = positive(b);
  return choose(b_positive, c, half_sum) / choose(b_positive, half_sum, a) - fluids->min_p_inf;
}

INLINE Primitive primitive_of(const Fluids *fluids, Conserved w) {
  Primitive state = {.heavy = w.heavy, .light = w.light};
  const Real volume = 1.0 / (w.heavy + w.light);
  for (int d = 0; d < DIMENSIONS; d++)
    state.velocity[d] = w.momentum[d] * volume;
  const Real internal_energy = w.energy - 0.5 * dot(w.momentum, state.velocity);
  state.pressure = mixture_pressure(fluids, w.heavy, w.light, internal_energy);
  return state;
}

INLINE Real kinetic_energy(Primitive state) {
  return 0.5 * (state.heavy + state.light) * dot(state.velocity, state.velocity);
}

INLINE Conserved conserved_of(Primitive state, Mixture mixture) {
  Conserved w = {.heavy = state.heavy, .light = state.light};
  for (int d = 0; d < DIMENSIONS; d++)
    w.momentum[d] = mixture.density * state.velocity[d];
  w.energy = mixture.enthalpy + kinetic_energy(state) - state.pressure;
  return w;
}

/* m_k >= 0 and min_k q_k > 0, from which T > 0 and c^2 > 0 follow. False for NaN and infinity. */
INLINE Mask admissible(const Fluids *fluids, Primitive state) {
  const Mask masses = both(at_most(real(0), state.heavy), at_most(real(0), state.light));
  return both(masses, both(greater(state.pressure, real(-fluids->min_p_inf)),
                           less(state.pressure, real(DBL_MAX))));
}
