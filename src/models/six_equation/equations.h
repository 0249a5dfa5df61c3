/* The six-equation model: two velocities and two temperatures at one pressure, with an interfacial
 * pressure, drag and heat exchange. */
#pragma once

#include "models/six_equation/exchange.h"
#include "models/six_equation/flux.h"
#include "models/six_equation/hyperbolicity.h"

/* The speed of the shortest waves on the grid. It falls to Wood's as drag stiffens, staying high
 * enough for the diffusion (c_6^2 - c_5^2) tau that the remaining slip amounts to. */
INLINE Real sound_speed_of(const Physics *physics, State state) {
  const Real bound = sound_speed_with(physics, state, density_of(state));
  const Real loose = sound_speed_with(physics, state, response_of(state, freedom(state)).inertia);
  return bound + (loose - bound) * minimum(physics->own[DRAG_SLOWNESS] * (loose + bound), real(1));
}

INLINE Waves waves_between(const Physics *physics, State left, State right, Mask *doubtful) {
  *doubtful = negative(real(0));
  return two_fluid_waves(physics, left, right, MARK_NONE);
}

INLINE Flux robust_flux(const Physics *physics, State left, State right) {
  return usual_flux(physics, left, right, two_fluid_waves(physics, left, right, MARK_ROBUST));
}

INLINE Flux diffusive_flux(const Physics *physics, State left, State right) {
  return usual_flux(physics, left, right, two_fluid_waves(physics, left, right, MARK_DIFFUSIVE));
}

/* -Delta_p grad alpha_2. A cell feels no more of a jump in alpha than its scarcer phase can fill.
 */
INLINE Real interfacial_force(const Physics *physics, Slab slab) {
  const Real bound = 2.0 * slab.axis.inverse_spacing *
                     minimum(fraction(slab.cell, HEAVY), fraction(slab.cell, LIGHT));
  return -interfacial_pressure(physics, slab.cell) *
         maximum(minimum(gradient(slab, FACE_ALPHA), bound), -bound);
}

/* A mixed cell between two pure faces holds an interface, across which the phases cannot slip.
 * This is 1 there and 0 where alpha is smooth. It keeps a surface that cuts a cell at rest. */
INLINE Real layering(Slab slab) {
  const Real passable = maximum(slab.lower.face[FACE_MIXING], slab.upper.face[FACE_MIXING]);
  return maximum(1.0 - passable * (1.0 / mixing(slab.cell)), real(0));
}

INLINE State with_sources(const Physics *physics, Axis axis, State cell, Flux lower, Flux upper,
                          State rate) {
  const Slab slab = {axis, cell, lower, upper};
  rate = with_shared_sources(physics, slab, rate);
  const Real mobility = physics->own[SLIP_SURVIVAL] * freedom(cell) * (1.0 - layering(slab));
  rate = with_transfer(rate, (1.0 - mobility) * wave_heat_by_mass(slab, volume_velocity(cell)));
  /* Pressure works at each phase's own velocity, not at j. */
  rate = with_transfer(rate, -mixing(cell) * slip(cell, 0) * gradient(slab, FACE_PRESSURE));
  const Real force = interfacial_force(physics, slab) + layering(slab) * binding_force(slab);
  return with_impulse(rate, 0, force, interface_velocity(cell, 0));
}

INLINE State relaxed(const Physics *physics, State output, State input, State origin) {
  output = at_one_pressure(physics, after_drag(physics, (History){origin, input, output}), input);
  if (physics->own[EXCHANGES_HEAT] > 0)
    return after_heat_exchange(physics, (History){origin, input, output});
  return output;
}

INLINE Transport transport_of(const Physics *physics, State state) {
  return phase_transport(
      physics, state,
      maximum(viscosity_bound(&physics->diffusivities[HEAVY]) / state.scalar[HEAVY],
              viscosity_bound(&physics->diffusivities[LIGHT]) / state.scalar[LIGHT]));
}

INLINE Flux with_diffusion(Flux flux, Diffusion diffusion) {
  FOR_EACH_PHASE (k) {
    for (int d = 0; d < DIMENSIONS; d++)
      flux.of.vector[k][d] -= diffusion.stress[k][d];
    flux.of.scalar[ENERGY + k] -= diffusion.work[k];
  }
  return with_shared_diffusion(flux, diffusion.heat, diffusion.stress[VECTORS],
                               diffusion.work[VECTORS]);
}

INLINE Description describe(const Physics *physics, State conserved, State state) {
  Description cell = describe_phases(physics, conserved, state);
  FOR_EACH_PHASE (k)
    for (int d = 0; d < DIMENSIONS; d++)
      cell.own[TEMPERATURES + k * DIMENSIONS + d] = state.vector[k][d];
  cell.own[OWN_FIELDS - 1] = choose(is_not_hyperbolic(physics, state), real(1), real(0));
  return cell;
}
