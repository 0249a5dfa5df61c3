/* The five-equation model of Kapila et al.: one velocity, one pressure and two temperatures.
 * It is solved as a pressure relaxation, with an energy for each phase. */
#pragma once

#include "models/two_temperature/faces.h"

enum { VECTORS = 1, FACE_VALUES = SHARED_FACE_VALUES, OWN_FIELDS = 2 };

#include "models/two_temperature/hllc.h"
#include "models/two_temperature/pressure.h"

/* Wood's speed. */
INLINE Real sound_speed_of(const Physics *physics, State state) {
  return sound_speed_with(physics, state, density_of(state));
}

INLINE Acoustics acoustics_of(const Physics *physics, State state) {
  return (Acoustics){state.vector[0][0], state.scalar[PRESSURE], density_of(state),
                     sound_speed_of(physics, state)};
}

INLINE Flux hllc_flux(const Physics *physics, State left, State right, bool widest) {
  const Contact contact =
      contact_between(acoustics_of(physics, left), acoustics_of(physics, right), widest);
  const Mask from_left = positive(contact.velocity);
  const State upwind = choose_state(from_left, left, right);
  const Real velocity = upwind.vector[0][0];
  const Real wave = choose(from_left, contact.wave[LEFT], contact.wave[RIGHT]);
  Flux flux = flux_at(contact);
  FOR_EACH_PHASE (k)
    flux = with_phase(physics, flux, k, upwind,
                      (Passage){fraction(upwind, k) * contact.velocity,
                                compression(contact, wave, velocity), contact.velocity - velocity});
  return flux;
}

INLINE Flux robust_flux(const Physics *physics, State left, State right) {
  return hllc_flux(physics, left, right, false);
}

INLINE Flux usual_flux(const Physics *physics, State left, State right, Mask *doubtful) {
  *doubtful = negative(real(0));
  return robust_flux(physics, left, right);
}

INLINE Flux diffusive_flux(const Physics *physics, State left, State right) {
  return hllc_flux(physics, left, right, true);
}

/* The force that keeps the phases together works on them too. */
INLINE State with_sources(const Physics *physics, Axis axis, State cell, Flux lower, Flux upper,
                          State rate) {
  const Slab slab = {axis, cell, lower, upper};
  return with_transfer(with_shared_sources(physics, slab, rate),
                       binding_force(slab) * cell.vector[0][0]);
}

INLINE State relaxed(const Physics *physics, State output, State input, State origin) {
  (void)origin;
  return at_one_pressure(physics, output, input);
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
