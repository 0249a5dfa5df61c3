/* Brings the two phases back to one pressure after a stage. In smooth flow this is the term
 * alpha_1 alpha_2 delta div u of Kapila's model and p d(alpha)/dt of the six-equation one; unlike
 * an explicit source, it stays bounded when a trace of gas grows a thousandfold in one stage. */
#pragma once

#include "models/two_temperature/balance.h"

/* A phase's volume fraction as a function of the pressure: floor + weight / (p + offset). */
typedef struct {
  Real floor, weight, offset;
} Swelling;

INLINE Real fraction_at(Swelling phase, Real pressure) {
  return phase.floor + phase.weight / (pressure + phase.offset);
}

/* sum_k alpha_k(p) = 1 is a p^2 + b p - c = 0. This is its larger root, without cancellation. */
INLINE Real filling_pressure(Swelling heavy, Swelling light) {
  const Real a = 1.0 - (heavy.floor + light.floor);
  const Real b = a * (heavy.offset + light.offset) - (heavy.weight + light.weight);
  const Real c = heavy.weight * light.offset + (light.weight - a * light.offset) * heavy.offset;
  const Real half_sum = 0.5 * (magnitude(b) + square_root(square(b) + 4.0 * a * c));
  return choose(positive(b), c, half_sum) / choose(positive(b), half_sum, a);
}

/* The phases trade the work p_I d(alpha). p_I is the old pressure, which is second-order accurate,
 * until the pressure is about to change by half; from there on it is the new one, with which the
 * root is positive. This is the weight of the old one, from a linear estimate of the change. */
INLINE Real old_pressure_weight(const Physics *physics, State conserved, Real old) {
  Real excess = real(0), softness = real(0);
  FOR_EACH_PHASE (k) {
    const Gas gas = gas_of(physics, k);
    const Real other = stiffness(gas_of(physics, 1 - k), old), alpha = fraction(conserved, k);
    excess += other *
              ((gas.gamma - 1) * thermal_energy(physics, conserved, k) - alpha * (old + gas.p_inf));
    softness += other * alpha;
  }
  const Real change = excess / (softness * (old + physics->fluids.min_p_inf));
  return maximum(1.0 - 4.0 * square(change), real(0));
}

/* Solves alpha rho e(p) = (alpha rho e)_0 - p_I (alpha - alpha_0), with p_I = fixed + share p. */
INLINE Swelling adiabatic_swelling(const Physics *physics, State conserved, int k, Real fixed,
                                   Real share) {
  const Gas gas = gas_of(physics, k);
  const Real alpha = fraction(conserved, k), scale = 1.0 / (1 / (gas.gamma - 1) + share);
  const Real floor = share * alpha * scale,
             offset = (internal_energy(gas, real(0)) + fixed) * scale;
  const Real enthalpy = thermal_energy(physics, conserved, k) + alpha * (gas.p_inf + fixed);
  return (Swelling){floor, enthalpy * scale - floor * offset, offset};
}

/* `input` is the conserved state from which the stage started. */
INLINE State at_one_pressure(const Physics *physics, State conserved, State input) {
  const Real old = to_primitive(physics, input).scalar[PRESSURE];
  const Real weight = old_pressure_weight(physics, conserved, old);
  const Real fixed = weight * old, share = 1.0 - weight;
  const Swelling light = adiabatic_swelling(physics, conserved, LIGHT, fixed, share);
  const Real pressure =
      filling_pressure(adiabatic_swelling(physics, conserved, HEAVY, fixed, share), light);
  const Real alpha = fraction_at(light, pressure);
  conserved =
      with_transfer(conserved, (fixed + share * pressure) * (fraction(conserved, LIGHT) - alpha));
  conserved.scalar[ALPHA_LIGHT] = alpha;
  return conserved;
}
