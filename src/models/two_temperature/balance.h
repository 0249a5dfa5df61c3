/* The terms of a cell's balance along one axis that are not a divergence. Summed over the phases,
 * each is a divergence or gravity, so the mixture's momentum and energy are conserved. */
#pragma once

#include "models/two_temperature/faces.h"
#include "models/two_temperature/phases.h"

/* A cell between its two faces. */
typedef struct {
  Axis axis;
  State cell;
  Flux lower, upper;
} Slab;

INLINE Real gradient(Slab slab, int value) {
  return (slab.upper.face[value] - slab.lower.face[value]) * slab.axis.inverse_spacing;
}

/* Moves energy from the heavy phase to the light. */
INLINE State with_transfer(State conserved, Real energy) {
  conserved.scalar[ENERGY + HEAVY] -= energy;
  conserved.scalar[ENERGY + LIGHT] += energy;
  return conserved;
}

/* The force on the light phase, beyond -alpha_2 grad p, that gives both phases one acceleration. */
INLINE Real binding_force(Slab slab) {
  return (fraction(slab.cell, LIGHT) - mass_fraction(slab.cell, LIGHT)) *
         gradient(slab, FACE_PRESSURE);
}

/* Pressure pushes and works on each phase by its volume. alpha is only carried along here; its
 * share of a compression comes when the pressures are equalised. */
INLINE State with_pressure(Slab slab, State rate) {
  const Real *lower = slab.lower.face, *upper = slab.upper.face;
  const Real work =
      (lower[FACE_PRESSURE] * lower[FACE_VELOCITY] - upper[FACE_PRESSURE] * upper[FACE_VELOCITY]) *
      slab.axis.inverse_spacing;
  rate.scalar[ALPHA_LIGHT] += fraction(slab.cell, LIGHT) * gradient(slab, FACE_VELOCITY);
  FOR_EACH_PHASE (k) {
    rate.vector[carrier(k)][0] -= fraction(slab.cell, k) * gradient(slab, FACE_PRESSURE);
    rate.scalar[ENERGY + k] += fraction(slab.cell, k) * work;
  }
  return rate;
}

/* Part of the pressure's work is the heat of the waves that run into the cell, whose volume
 * velocity is j. Phases that move together must share that by mass, as they do the kinetic energy,
 * or a cold and dense one is drained. This is what the light phase then gains. */
INLINE Real wave_heat_by_mass(Slab slab, Real j) {
  const Real *lower = slab.lower.face, *upper = slab.upper.face;
  const Real pressure = slab.cell.scalar[PRESSURE];
  const Real head = density_of(slab.cell) * (0.5 * slab.axis.gravity / slab.axis.inverse_spacing);
  const Real heat = (lower[FACE_PRESSURE] - (pressure - head)) * (lower[FACE_VELOCITY] - j) -
                    (upper[FACE_PRESSURE] - (pressure + head)) * (upper[FACE_VELOCITY] - j);
  return (mass_fraction(slab.cell, LIGHT) - fraction(slab.cell, LIGHT)) *
         slab.axis.inverse_spacing * heat;
}

/* Gravity works on the mass that crosses the faces, which conserves total plus potential energy.
 * What that leaves beyond the phases' gain in kinetic energy is shared like the pressure's work,
 * against which it is balanced. */
INLINE State with_gravity(Slab slab, State rate) {
  Real heating =
      (total_mass(slab.lower.of) + total_mass(slab.upper.of)) * (0.5 * slab.axis.gravity);
  FOR_EACH_PHASE (k) {
    const Real weight = partial_mass(slab.cell, k) * slab.axis.gravity;
    const Real power = weight * slab.cell.vector[carrier(k)][0];
    rate.vector[carrier(k)][0] += weight;
    rate.scalar[ENERGY + k] += power;
    heating -= power;
  }
  FOR_EACH_PHASE (k)
    rate.scalar[ENERGY + k] += fraction(slab.cell, k) * heating;
  return rate;
}

/* A stress on the mixture accelerates the phases alike, and heats each by its alpha_k mu_k. */
INLINE State with_mixture_stress(Slab slab, const double viscosity[PHASES], State rate) {
  Real force[DIMENSIONS], heating = gradient(slab, FACE_WORK);
  for (int d = 0; d < DIMENSIONS; d++) {
    force[d] = gradient(slab, FACE_STRESS + d);
    heating -= force[d] * barycentric_velocity(slab.cell, d);
  }
  heating /= by_volume(fraction(slab.cell, HEAVY), viscosity[HEAVY], viscosity[LIGHT]);
  FOR_EACH_PHASE (k) {
    const Real share = mass_fraction(slab.cell, k);
    for (int d = 0; d < DIMENSIONS; d++)
      rate.vector[carrier(k)][d] += share * force[d];
    rate.scalar[ENERGY + k] += share * dot(force, slab.cell.vector[carrier(k)]) +
                               fraction(slab.cell, k) * viscosity[k] * heating;
  }
  return rate;
}

INLINE State with_shared_sources(const Physics *physics, Slab slab, State rate) {
  const double viscosity[] = {viscosity_bound(&physics->diffusivities[HEAVY]),
                              viscosity_bound(&physics->diffusivities[LIGHT])};
  rate = with_pressure(slab, rate);
  if (slab.axis.gravity != 0)
    rate = with_gravity(slab, rate);
  if (viscosity[HEAVY] + viscosity[LIGHT] > 0)
    rate = with_mixture_stress(slab, viscosity, rate);
  return rate;
}

/* Each phase conducts its own heat; `stress` and `work` are those on the mixture as a whole. */
INLINE Flux with_shared_diffusion(Flux flux, const Real heat[PHASES], const Real stress[DIMENSIONS],
                                  Real work) {
  FOR_EACH_PHASE (k)
    flux.of.scalar[ENERGY + k] -= heat[k];
  for (int d = 0; d < DIMENSIONS; d++)
    flux.face[FACE_STRESS + d] = stress[d];
  flux.face[FACE_WORK] = work;
  return flux;
}

INLINE Real normal_momentum_flux(Flux flux) {
  Real sum = flux.face[FACE_PRESSURE] - flux.face[FACE_STRESS];
  for (int v = 0; v < VECTORS; v++)
    sum += flux.of.vector[v][0];
  return sum;
}

/* `momentum_diffusivity` bounds (2 mu + lambda) / rho. */
INLINE Transport phase_transport(const Physics *physics, State state, Real momentum_diffusivity) {
  Transport transport = {.alpha = fraction(state, HEAVY), .diffusivity = momentum_diffusivity};
  FOR_EACH_PHASE (k) {
    const double conduction =
        conductivity_bound(&physics->diffusivities[k]) / gas_of(physics, k).cv;
    transport.temperature[k] = phase_temperature(physics, state, k);
    transport.diffusivity = maximum(conduction / state.scalar[k], transport.diffusivity);
  }
  return transport;
}
