/* The characteristic flux of Ghidaglia, Kumbaro and Le Coq:
 * (F_L + F_R) / 2 - sign(A) (F_R - F_L) / 2, with the Jacobian A taken at a mean state. */
#pragma once

#include "physics/face.h"

/* What sign(A) needs of the state at which A is taken. */
typedef struct {
  /* 1 / c, rho c and 1 / (rho c) */
  Real slowness, impedance, admittance;
  /* The derivatives of p, over rho c^2: by internal energy, and by m_k at fixed internal energy. */
  Real by_energy, by_heavy, by_light;
  /* rho h */
  Real enthalpy;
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
 * q_k. One division serves all the coefficients. */
INLINE Linearisation linearise(const Fluids *fluids, Primitive state) {
  const Real q_heavy = state.pressure + fluids->heavy.p_inf;
  const Real q_light = state.pressure + fluids->light.p_inf;
  const Real heavy_weight = fluids->heavy.gas_constant * q_light;
  const Real light_weight = fluids->light.gas_constant * q_heavy;
  const Real heavy_share = state.heavy * heavy_weight, light_share = state.light * light_weight;
  const Real shares = heavy_share + light_share;
  const Real capacity = state.heavy * fluids->heavy.cp + state.light * fluids->light.cp;
  const Real q_product = q_heavy * q_light;
  const Real density = state.heavy + state.light;
  /* rho c^2 = hardness / softness */
  const Real hardness = capacity * q_product * shares;
  const Real softness = capacity * (heavy_share * q_light + light_share * q_heavy) - square(shares);
  const Real heft = density * softness, product = heft * hardness;
  const Real inverse = 1.0 / product, over_root = square_root(product) * inverse;
  const Real over_hardness = heft * inverse;
  const Real over_shares = capacity * q_product * over_hardness;
  const Real over_capacity = q_product * shares * over_hardness;
  return (Linearisation){
      .slowness = heft * over_root,
      .impedance = density * hardness * over_root,
      .admittance = softness * over_root,
      .by_energy = square(shares) * over_hardness,
      .by_heavy = heavy_weight * over_shares - fluids->heavy.cp * over_capacity,
      .by_light = light_weight * over_shares - fluids->light.cp * over_capacity,
      .enthalpy = capacity * q_product * over_shares,
  };
}

/* size * sign(mach - zero). The flux jumps there, so round-off about it counts as zero. */
INLINE Real wave_sign(Real mach, double zero, double size) {
  const double dead_band = 1e-12;
  return choose(greater(mach, real(zero + dead_band)), real(size),
                choose(less(mach, real(zero - dead_band)), real(-size), real(0)));
}

/* sign(A) v = s_0 v + sum_(+-) (s_(+-) - s_0) a_(+-) r_(+-), where s are the signs of u_n and u_n
 * +- c, r_(+-) = (Y_1, Y_2, u +- c n, H +- c u_n), and a_(+-) = (dp/dw . v +- c (v_normal_momentum
 * - u_n v_mass)) / (2 c^2). */
INLINE Conserved apply_sign_matrix(Primitive state, Linearisation mean, Conserved v) {
  const Real *velocity = state.velocity;
  const Real mach = velocity[0] * mean.slowness;
  const Real contact = wave_sign(mach, 0, 1), fast = wave_sign(mach, -1, 0.5),
             slow = wave_sign(mach, 1, 0.5);
  const Real even = (fast + slow) - contact, odd = fast - slow;

  const Real mass = v.heavy + v.light, density = state.heavy + state.light;
  const Real kinetic = 0.5 * dot(velocity, velocity);
  const Real internal_energy = (v.energy + kinetic * mass) - dot(velocity, v.momentum);
  /* dp/dw . v / (rho c^2), and v_normal_momentum - u_n v_mass */
  const Real compression =
      mean.by_energy * internal_energy + (mean.by_heavy * v.heavy + mean.by_light * v.light);
  const Real push = v.momentum[0] - velocity[0] * mass;
  const Real carried = even * compression + odd * mean.admittance * push;
  const Real force = even * push + odd * mean.impedance * compression;

  Conserved result = scaled(contact, v);
  result.heavy += carried * state.heavy;
  result.light += carried * state.light;
  for (int d = 0; d < DIMENSIONS; d++)
    result.momentum[d] += carried * density * velocity[d];
  result.momentum[0] += force;
  result.energy += carried * (mean.enthalpy + density * kinetic) + force * velocity[0];
  return result;
}

INLINE Conserved fvcf_flux(Side left, Side right, Linearisation mean) {
  const Conserved left_flux = physical_flux(left), right_flux = physical_flux(right);
  const Conserved upwinding = apply_sign_matrix(mean_primitive(left.state, right.state), mean,
                                                add_scaled(right_flux, real(-1), left_flux));
  return scaled(real(0.5),
                add_scaled(add_scaled(left_flux, real(1), right_flux), real(-1), upwinding));
}

/* Where one linearisation cannot stand for both sides: a side's sound speed is over twice the
 * mean's (half water and half air carries sound at 20 m/s), the impedances rho c differ by over a
 * factor of two, the sides collide with a rho c du above their pressure, or u_n +- c rises through
 * zero, where FVCF would keep an expansion shock. */
INLINE Mask linearisation_fails(const Fluids *fluids, Side left, Side right, Linearisation mean) {
  const Mixture l = left.mixture, r = right.mixture;
  const Real left_c2 = l.sound_speed_squared, right_c2 = r.sound_speed_squared;
  const Mask slow_mean = greater(maximum(left_c2, right_c2) * square(mean.slowness), real(4));
  const Real left_z2 = square(l.density) * left_c2, right_z2 = square(r.density) * right_c2;
  const Mask mismatch = greater(maximum(left_z2, right_z2), 4.0 * minimum(left_z2, right_z2));
  const Mask collision =
      greater(mean.impedance * (left.state.velocity[0] - right.state.velocity[0]),
              minimum(left.state.pressure, right.state.pressure) + fluids->min_p_inf);
  /* u |u| against c^2 compares u with c and needs no square root. */
  const Real left_u2 = left.state.velocity[0] * magnitude(left.state.velocity[0]);
  const Real right_u2 = right.state.velocity[0] * magnitude(right.state.velocity[0]);
  const Mask sonic = either(both(less(left_u2, left_c2), greater(right_u2, right_c2)),
                            both(less(left_u2, -left_c2), greater(right_u2, -right_c2)));
  return either(either(slow_mean, mismatch), either(collision, sonic));
}
