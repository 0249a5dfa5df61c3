/* Two stiffened gases. With R = (gamma - 1) cv and cp = gamma cv, each obeys
 * p + p_inf = rho R T and h = cp T. */
#pragma once

#include <math.h>

enum { HEAVY, LIGHT, PHASES };

typedef struct {
  double p_inf, gas_constant, cv, cp;
} Fluid;

typedef struct {
  Fluid heavy, light;
  /* A mixture has a state only above the pressure -min_p_inf. */
  double min_p_inf;
} Fluids;

static inline Fluid stiffened_gas(double gamma, double p_inf, double cv) {
  return (Fluid){.p_inf = p_inf, .gas_constant = (gamma - 1) * cv, .cv = cv, .cp = gamma * cv};
}

static inline Fluids fluid_pair(Fluid heavy, Fluid light) {
  return (Fluids){heavy, light, fmin(heavy.p_inf, light.p_inf)};
}

static inline double fluid_density(const Fluid *fluid, double pressure, double temperature) {
  return (pressure + fluid->p_inf) / (fluid->gas_constant * temperature);
}
