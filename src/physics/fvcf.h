/* The characteristic flux of Ghidaglia, Kumbaro and Le Coq:
 * (F_L + F_R) / 2 - sign(A) (F_R - F_L) / 2, with the Jacobian A taken at a mean state. */
#pragma once

#include "physics/face.h"

/* The state at which A is taken. */
typedef struct {
  Primitive state;
  Real density;
  /* 1 / c^2 and 1 / c */
  Real slowness_squared, slowness;
  /* The derivatives of p, over rho c^2: by internal energy, and by m_k at fixed internal energy. */
  Real by_energy, by_heavy, by_light;
  /* rho H */
  Real total_enthalpy;
} Linearisation;

INLINE Primitive mean_primitive(Primitive left, Primitive right) {
  Primitive mean = {.heavy = 0.5 * (left.heavy + right.heavy),
                    .light = 0.5 * (left.light + right.light),
                    .pressure = 0.5 * (left.pressure + right.pressure)};
  for (int d = 0; d < DIMENSIONS; d++)
    mean.velocity[d] = 0.5 * (left.velocity[d] + right.velocity[d]);
  return mean;
}

/* dp / (rho c^2) = d(rho e) / (C T) + sum_k (1 / rho_k - cp_k / C) dm_k, with 1 / rho_k = R_k T /
 * q_k. One division serves all three coefficients. */
INLINE Linearisation linearise(const Fluids *fluids, Primitive state) {
  const Real q_heavy = state.pressure + fluids->heavy.p_inf;
  const Real q_light = state.pressure + fluids->light.p_inf;
  const Real heavy_weight = fluids->heavy.gas_constant * q_light;
  const Real light_weight = fluids->light.gas_constant * q_heavy;
  const Real heavy_share = state.heavy * heavy_weight, light_share = state.light * light_weight;
  const Real shares = heavy_share + light_share;
  const Real capacity = state.heavy * fluids->heavy.cp + state.light * fluids->light.cp;
  const Real q_product = q_heavy * q_light;
  const Real inverse = 1.0 / (capacity * q_product * shares);
  const Real over_shares = capacity * q_product * inverse;
  const Real over_capacity = q_product * shares * inverse;
  const Real density = state.heavy + state.light;
  const Real softness = capacity * (heavy_share * q_light + light_share * q_heavy) - square(shares);
  const Real slowness_squared = density * softness * inverse;
  return (Linearisation){
      .state = state,
      .density = density,
      .slowness_squared = slowness_squared,
      .slowness = square_root(slowness_squared),
      .by_energy = square(shares) * inverse,
      .by_heavy = heavy_weight * over_shares - fluids->heavy.cp * over_capacity,
      .by_light = light_weight * over_shares - fluids->light.cp * over_capacity,
      .total_enthalpy = capacity * q_product * over_shares + kinetic_energy(state),
  };
}

/* The flux jumps where an eigenvalue changes sign, so round-off about zero counts as zero. */
INLINE Real wave_sign(Real speed_over_c) {
  const double dead_band = 1e-12;
  return choose(greater(speed_over_c, real(dead_band)), real(1),
                choose(less(speed_over_c, real(-dead_band)), real(-1), real(0)));
}

/* sign(A) v = s_0 v + sum_(+-) (s_(+-) - s_0) a_(+-) r_(+-), where s are the signs of u_n and u_n
 * +- c, r_(+-) = (Y_1, Y_2, u +- c n, H +- c u_n), and a_(+-) = (dp/dw . v +- c (v_normal_momentum
 * - u_n v_mass)) / (2 c^2). */
INLINE Conserved apply_sign_matrix(Linearisation mean, Conserved v) {
  const Real *velocity = mean.state.velocity;
  const Real mach = velocity[0] * mean.slowness;
  const Real contact = wave_sign(mach), fast = wave_sign(mach + 1.0), slow = wave_sign(mach - 1.0);
  const Real even = 0.5 * (fast + slow) - contact, odd = 0.5 * (fast - slow);

  const Real mass = v.heavy + v.light;
  const Real internal_energy =
      v.energy - dot(velocity, v.momentum) + 0.5 * dot(velocity, velocity) * mass;
  /* dp/dw . v / (rho c^2), and (v_normal_momentum - u_n v_mass) / (rho c) */
  const Real compression =
      mean.by_energy * internal_energy + mean.by_heavy * v.heavy + mean.by_light * v.light;
  const Real push = v.momentum[0] - velocity[0] * mass;
  const Real over_impedance = 1.0 / (mean.density * mean.slowness);
  const Real carried = even * compression + odd * (push * mean.slowness_squared * over_impedance);
  const Real force = even * push + odd * (compression * square(mean.density) * over_impedance);

  Conserved result = scaled(contact, v);
  result.heavy += carried * mean.state.heavy;
  result.light += carried * mean.state.light;
  for (int d = 0; d < DIMENSIONS; d++)
    result.momentum[d] += carried * mean.density * velocity[d];
  result.momentum[0] += force;
  result.energy += carried * mean.total_enthalpy + force * velocity[0];
  return result;
}

INLINE Conserved fvcf_flux(Side left, Side right, Linearisation mean) {
  const Conserved left_flux = physical_flux(left), right_flux = physical_flux(right);
  const Conserved upwinding = apply_sign_matrix(mean, add_scaled(right_flux, real(-1), left_flux));
  return scaled(real(0.5),
                add_scaled(add_scaled(left_flux, real(1), right_flux), real(-1), upwinding));
}

/* Where one linearisation cannot stand for both sides: a side's sound speed is over twice the
 * mean's (half water and half air carries sound at 20 m/s), the impedances rho c differ by over a
 * factor of two, the sides collide with a rho c du above their pressure, or u_n +- c rises through
 * zero, where FVCF would keep an expansion shock. */
INLINE Mask linearisation_fails(const Fluids *fluids, Side left, Side right, Linearisation mean) {
  const Mixture l = left.mixture, r = right.mixture;
  const Real quarter = 0.25 * mean.slowness_squared;
  const Mask slow_mean =
      either(greater(l.stiffness * quarter, l.density), greater(r.stiffness * quarter, r.density));
  const Real left_z2 = l.density * l.stiffness, right_z2 = r.density * r.stiffness;
  const Mask mismatch = greater(maximum(left_z2, right_z2), 4.0 * minimum(left_z2, right_z2));
  const Mask collision = greater(
      mean.density * (left.state.velocity[0] - right.state.velocity[0]),
      (minimum(left.state.pressure, right.state.pressure) + fluids->min_p_inf) * mean.slowness);
  /* rho u |u| against rho c^2 compares u with c and needs no square root. */
  const Real left_ram = l.density * left.state.velocity[0] * magnitude(left.state.velocity[0]);
  const Real right_ram = r.density * right.state.velocity[0] * magnitude(right.state.velocity[0]);
  const Mask sonic = either(both(less(left_ram, l.stiffness), greater(right_ram, r.stiffness)),
                            both(less(left_ram, -l.stiffness), greater(right_ram, -r.stiffness)));
  return either(either(slow_mean, mismatch), either(collision, sonic));
}
