/* The four-equation model, in the terms of the shared sweep. Conserved: (m_1, m_2, rho E; rho u).
 * Primitive: (m_1, m_2, p; u). Every model of the sweep supplies the functions from to_primitive
 * on. */
#pragma once

#include "physics/fvcf.h"
#include "physics/hllc.h"

enum { ENERGY = PHASES, PRESSURE = PHASES };
enum { SCALARS = 3, VECTORS = 1, TEMPERATURES = 1, OWN_FIELDS = 0 };
enum { FACE_VALUES = 0, DIFFUSED_VALUES = 0 };

#include "models/finite_volume/kernel/state.h"

INLINE State pack(Real heavy, Real light, Real third, const Real vector[DIMENSIONS]) {
  State state = {.scalar = {heavy, light, third}};
  for (int d = 0; d < DIMENSIONS; d++)
    state.vector[0][d] = vector[d];
  return state;
}

INLINE Flux as_flux(Conserved flux) {
  return (Flux){.of = pack(flux.heavy, flux.light, flux.energy, flux.momentum)};
}

INLINE Side as_side(const Physics *physics, State primitive) {
  Primitive state = {primitive.scalar[HEAVY], primitive.scalar[LIGHT],
                     .pressure = primitive.scalar[PRESSURE]};
  for (int d = 0; d < DIMENSIONS; d++)
    state.velocity[d] = primitive.vector[0][d];
  return side_of(&physics->fluids, state);
}

INLINE State to_primitive(const Physics *physics, State conserved) {
  Conserved w = {conserved.scalar[HEAVY], conserved.scalar[LIGHT],
                 .energy = conserved.scalar[ENERGY]};
  for (int d = 0; d < DIMENSIONS; d++)
    w.momentum[d] = conserved.vector[0][d];
  const Primitive state = primitive_of(&physics->fluids, w);
  return pack(state.heavy, state.light, state.pressure, state.velocity);
}

INLINE State to_conserved(const Physics *physics, State primitive) {
  const Side side = as_side(physics, primitive);
  return as_flux(conserved_of(side.state, side.mixture)).of;
}

/* From here on, states are primitive unless they are called conserved. */
INLINE Real density_of(State state) {
  return state.scalar[HEAVY] + state.scalar[LIGHT];
}

INLINE Mask is_admissible(const Physics *physics, State state) {
  return admissible(&physics->fluids, as_side(physics, state).state);
}

INLINE Real sound_speed_of(const Physics *physics, State state) {
  return sound_speed(as_side(physics, state).mixture);
}

/* What the first half of the usual flux hands to the second. */
typedef struct {
  Linearisation mean;
  Real left_enthalpy, right_enthalpy;
} Waves;

/* Faces that this calls doubtful get robust_flux instead. */
INLINE Waves waves_between(const Physics *physics, State left_state, State right_state,
                           Mask *doubtful) {
  const Side left = as_side(physics, left_state), right = as_side(physics, right_state);
  const Linearisation mean = linearise(&physics->fluids, mean_primitive(left.state, right.state));
  *doubtful = physics->scheme.flux == FLUX_FVCF
                  ? linearisation_fails(&physics->fluids, left, right, mean)
                  : positive(real(physics->scheme.flux == FLUX_HLLC));
  return (Waves){mean, left.mixture.enthalpy, right.mixture.enthalpy};
}

INLINE Flux usual_flux(const Physics *physics, State left_state, State right_state, Waves waves) {
  Side left = as_side(physics, left_state), right = as_side(physics, right_state);
  left.mixture.enthalpy = waves.left_enthalpy;
  right.mixture.enthalpy = waves.right_enthalpy;
  return as_flux(fvcf_flux(left, right, waves.mean, physics->scheme.flux == FLUX_FVCF));
}

/* Also the first resort of a repair. */
INLINE Flux robust_flux(const Physics *physics, State left_state, State right_state) {
  const Side left = as_side(physics, left_state), right = as_side(physics, right_state);
  return as_flux(hllc_flux(left, right, wave_speeds(&physics->fluids, left, right)));
}

/* The last resort of a repair. */
INLINE Flux diffusive_flux(const Physics *physics, State left_state, State right_state) {
  const Side left = as_side(physics, left_state), right = as_side(physics, right_state);
  return as_flux(rusanov_flux(left, right, wave_speeds(&physics->fluids, left, right)));
}

/* Adds one axis's sources to a rate of change. Gravity works on the mass that crosses the faces,
 * which conserves total plus potential energy to round-off. */
INLINE State with_sources(const Physics *physics, Axis axis, State cell, Flux lower, Flux upper,
                          State rate) {
  (void)physics;
  if (axis.gravity != 0) {
    rate.vector[0][0] += density_of(cell) * axis.gravity;
    rate.scalar[ENERGY] += (density_of(lower.of) + density_of(upper.of)) * (0.5 * axis.gravity);
  }
  return rate;
}

/* Applied to a stage's conserved output. `origin` is the step's first state in the stage that
 * blends it in, and otherwise the stage's input again. */
INLINE State relaxed(const Physics *physics, State output, State input, State origin) {
  (void)physics, (void)input, (void)origin;
  return output;
}

INLINE Transport transport_of(const Physics *physics, State state) {
  const Mixture mixture = as_side(physics, state).mixture;
  const Diffusivities *heavy = &physics->diffusivities[HEAVY],
                      *light = &physics->diffusivities[LIGHT];
  const Real capacity = state.scalar[HEAVY] * physics->fluids.heavy.cv +
                        state.scalar[LIGHT] * physics->fluids.light.cv;
  const Real viscosity = by_volume(mixture.alpha, viscosity_bound(heavy), viscosity_bound(light));
  const Real conductivity =
      by_volume(mixture.alpha, conductivity_bound(heavy), conductivity_bound(light));
  return (Transport){mixture.alpha,
                     {mixture.temperature},
                     maximum(viscosity / mixture.density, conductivity / capacity)};
}

INLINE Flux with_diffusion(Flux flux, Diffusion diffusion) {
  for (int d = 0; d < DIMENSIONS; d++)
    flux.of.vector[0][d] -= diffusion.stress[0][d];
  flux.of.scalar[ENERGY] -= diffusion.work[0] + diffusion.heat[0];
  return flux;
}

/* Of the whole mixture, with pressure and viscous stress. */
INLINE Real normal_momentum_flux(Flux flux) {
  return flux.of.vector[0][0];
}

INLINE Description describe(const Physics *physics, State conserved, State state) {
  const Side side = as_side(physics, state);
  Description cell = {.density = side.mixture.density,
                      .alpha = side.mixture.alpha,
                      .temperature = side.mixture.temperature,
                      .mass = {state.scalar[HEAVY], state.scalar[LIGHT]},
                      .energy = conserved.scalar[ENERGY],
                      .kinetic_energy = kinetic_energy(side.state)};
  for (int d = 0; d < DIMENSIONS; d++)
    cell.velocity[d] = state.vector[0][d];
  return cell;
}
