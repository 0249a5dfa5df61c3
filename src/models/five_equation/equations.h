/* The five-equation model of Kapila et al.: one velocity, one pressure and two temperatures.
 * It is solved as a pressure relaxation, with an energy for each phase. */
#pragma once

#include "models/two_temperature/faces.h"

/* The velocity along a face of the fluid that crosses it. */
enum { FACE_TANGENTIAL = SHARED_FACE_VALUES, FACE_VALUES = FACE_TANGENTIAL + DIMENSIONS - 1 };
enum { VECTORS = 1, OWN_FIELDS = 2 };

#include "models/two_temperature/hllc.h"
#include "models/two_temperature/pressure.h"

/* Wood's speed. */
INLINE Real sound_speed_of(const Physics *physics, State state) {
  return sound_speed_with(physics, state, density_of(state));
}

typedef Contact Waves;

INLINE Contact contact_of(const Physics *physics, State left, State right, bool widest) {
  return contact_between(physics, acoustics_of(physics, left, left.vector[0][0], density_of(left)),
                         acoustics_of(physics, right, right.vector[0][0], density_of(right)),
                         widest);
}

INLINE Waves waves_between(const Physics *physics, State left, State right, Mask *doubtful) {
  *doubtful = negative(real(0));
  return contact_of(physics, left, right, false);
}

INLINE Flux usual_flux(const Physics *physics, State left, State right, Contact contact) {
  const Mask from_left = positive(contact.velocity);
  const State upwind = choose_state(from_left, left, right);
  const Real velocity = upwind.vector[0][0];
  const Real wave = choose(from_left, contact.wave[LEFT], contact.wave[RIGHT]);
  Flux flux = flux_at(contact);
  for (int d = 1; d < DIMENSIONS; d++)
    flux.face[FACE_TANGENTIAL + d - 1] = upwind.vector[0][d];
  FOR_EACH_PHASE (k)
    flux = with_phase(physics, flux, k, upwind,
                      (Passage){fraction(upwind, k) * contact.velocity,
                                compression(contact, wave, velocity), contact.velocity - velocity});
  return flux;
}

INLINE Flux robust_flux(const Physics *physics, State left, State right) {
  return usual_flux(physics, left, right, contact_of(physics, left, right, false));
}

INLINE Flux diffusive_flux(const Physics *physics, State left, State right) {
  return usual_flux(physics, left, right, contact_of(physics, left, right, true));
}

/* Fluid that enters with another composition and velocity would set the phases slipping. This is
 * the power of the force on the light phase that prevents it, for a flux into the cell. */
INLINE Real entrainment(State cell, Flux flux) {
  const Real *velocity = cell.vector[0];
  Real power = velocity[0] * (flux.face[FACE_VELOCITY] - velocity[0]);
  for (int d = 1; d < DIMENSIONS; d++)
    power += velocity[d] * (flux.face[FACE_TANGENTIAL + d - 1] - velocity[d]);
  return power * (mass_fraction(cell, LIGHT) * total_mass(flux.of) - flux.of.scalar[LIGHT]);
}

/* The forces that keep the phases together work on them too. */
INLINE State with_sources(const Physics *physics, Axis axis, State cell, Flux lower, Flux upper,
                          State rate) {
  const Slab slab = {axis, cell, lower, upper};
  const Real power = binding_force(slab) * cell.vector[0][0] +
                     (entrainment(cell, lower) - entrainment(cell, upper)) * axis.inverse_spacing;
  return with_transfer(with_shared_sources(physics, slab, rate),
                       power + wave_heat_by_mass(slab, cell.vector[0][0]));
}

/* That work is linear about the stage's input. This is the rest of it, on the way to a conserved
 * state: u_input . rho (u - u_input) (Y_2 - Y_2,input). Without it fast flow needs many repairs. */
INLINE Real remaining_work(State conserved, State input) {
  const Real density = total_mass(conserved);
  Real work = real(0);
  for (int d = 0; d < DIMENSIONS; d++) {
    const Real velocity = phase_velocity(input, LIGHT, d);
    work += velocity * (conserved.vector[0][d] - density * velocity);
  }
  return work * (conserved.scalar[LIGHT] * (1.0 / density) -
                 input.scalar[LIGHT] * (1.0 / total_mass(input)));
}

/* The origin makes up two thirds of the output in one stage, and is the input in the others. */
INLINE State relaxed(const Physics *physics, State output, State input, State origin) {
  const Real work = remaining_work(output, input) - (2.0 / 3) * remaining_work(origin, input);
  return at_one_pressure(physics, with_transfer(output, work), input);
}

INLINE Transport transport_of(const Physics *physics, State state) {
  const Real viscosity =
      by_volume(fraction(state, HEAVY), viscosity_bound(&physics->diffusivities[HEAVY]),
                viscosity_bound(&physics->diffusivities[LIGHT]));
  return phase_transport(physics, state, viscosity / density_of(state));
}

INLINE Flux with_diffusion(Flux flux, Diffusion diffusion) {
  return with_shared_diffusion(flux, diffusion.heat, diffusion.stress[0], diffusion.work[0]);
}

INLINE Description describe(const Physics *physics, State conserved, State state) {
  return describe_phases(physics, conserved, state);
}
