/* Mass fractions are constant through the acoustic waves, so each side is one fluid with
 * h = cp T and v = T sum_k Y_k R_k / (p + p_inf_k). Roots are bracketed in ln(p + min p_inf). */
#include "physics/riemann.h"

enum { BISECTIONS = 64 };

static double to_level(const Fluids *fluids, double pressure) {
  return log(pressure + fluids->min_p_inf);
}

static double from_level(const Fluids *fluids, double level) {
  return exp(level) - fluids->min_p_inf;
}

/* v / T of a state's composition at another pressure. */
static double volume_per_kelvin(const Fluids *fluids, Primitive state, double pressure) {
  return (state.heavy / fluid_density(&fluids->heavy, pressure, 1) +
          state.light / fluid_density(&fluids->light, pressure, 1)) /
         (state.heavy + state.light);
}

/* The state behind a shock or a fan that takes `ahead` to `pressure`, but for its velocity. */
static Primitive behind_wave(const Fluids *fluids, Primitive ahead, double pressure) {
  const Mixture start = mixture_of(fluids, ahead);
  const double volume = volume_per_kelvin(fluids, ahead, pressure);
  const double half_rise = (pressure - ahead.pressure) / 2;
  double temperature = start.temperature;
  if (half_rise > 0) {
    /* Hugoniot: h - h_0 = (v + v_0) (p - p_0) / 2, which is linear in T. */
    temperature =
        (start.enthalpy + half_rise) / (start.heat_capacity - half_rise * volume * start.density);
  } else {
    /* Isentrope: C dT / T = sum_k m_k R_k dp / (p + p_inf_k). */
    const Fluid *fluid[] = {&fluids->heavy, &fluids->light};
    const double mass[] = {ahead.heavy, ahead.light};
    for (int k = 0; k < 2; k++)
      temperature *= pow((pressure + fluid[k]->p_inf) / (ahead.pressure + fluid[k]->p_inf),
                         mass[k] * fluid[k]->gas_constant / start.heat_capacity);
  }
  const double compression = 1 / (temperature * volume * start.density);
  Primitive behind = ahead;
  behind.heavy *= compression;
  behind.light *= compression;
  behind.pressure = pressure;
  return behind;
}

/* The integral of dp / (rho c) along the isentrope, by three-point Gauss rules in the level. */
static double fan_velocity_change(const Fluids *fluids, Primitive ahead, double pressure) {
  const double node[] = {0.5 - sqrt(0.15), 0.5, 0.5 + sqrt(0.15)};
  const double weight[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
  const double start = to_level(fluids, ahead.pressure), span = to_level(fluids, pressure) - start;
  const int panels = 1 + (int)(8 * fabs(span));
  double sum = 0;
  for (int panel = 0; panel < panels; panel++)
    for (int n = 0; n < 3; n++) {
      const double level = start + span * (panel + node[n]) / panels;
      const Mixture at = mixture_of(fluids, behind_wave(fluids, ahead, from_level(fluids, level)));
      sum += weight[n] * exp(level) / sqrt(at.density * at.stiffness);
    }
  return sum * span / panels;
}

static double shock_mass_flux(const Fluids *fluids, Primitive ahead, double pressure) {
  return shock_impedance(fluids, ahead, mixture_of(fluids, ahead), pressure);
}

/* The velocity that a wave gives the fluid, along the wave's own direction. */
static double velocity_change(const Fluids *fluids, Primitive ahead, double pressure) {
  if (pressure > ahead.pressure)
    return (pressure - ahead.pressure) / shock_mass_flux(fluids, ahead, pressure);
  return fan_velocity_change(fluids, ahead, pressure);
}

/* How fast the two sides would part at this pressure between them; it rises with the pressure. */
static double parting_speed(const Riemann *problem, double level) {
  const double pressure = from_level(&problem->fluids, level);
  return problem->right.velocity[0] + velocity_change(&problem->fluids, problem->right, pressure) -
         problem->left.velocity[0] + velocity_change(&problem->fluids, problem->left, pressure);
}

bool riemann_solve(const Fluids *fluids, Primitive left, Primitive right, Riemann *solution) {
  *solution = (Riemann){.fluids = *fluids, .left = left, .right = right};
  double low = to_level(fluids, fmin(left.pressure, right.pressure)), high = low;
  const double vacuum = fmax(low - 100, log(1e-14 * fabs(fluids->min_p_inf) + DBL_MIN));
  while (parting_speed(solution, low) > 0) {
    low -= 2;
    if (low < vacuum)
      return false;
  }
  while (parting_speed(solution, high) < 0)
    high += 2;
  for (int n = 0; n < BISECTIONS; n++) {
    const double middle = (low + high) / 2;
    *(parting_speed(solution, middle) > 0 ? &high : &low) = middle;
  }
  const double pressure = from_level(fluids, (low + high) / 2);
  solution->star_pressure = pressure;
  solution->star_velocity = (left.velocity[0] - velocity_change(fluids, left, pressure) +
                             right.velocity[0] + velocity_change(fluids, right, pressure)) /
                            2;
  return true;
}

double riemann_front_speed(const Riemann *solution, int side) {
  const Primitive ahead = side < 0 ? solution->left : solution->right;
  const double mass_flux = shock_mass_flux(&solution->fluids, ahead, solution->star_pressure);
  return ahead.velocity[0] + side * mass_flux / (ahead.heavy + ahead.light);
}

Primitive riemann_sample(const Riemann *solution, double speed) {
  const Fluids *fluids = &solution->fluids;
  const int side = speed < solution->star_velocity ? -1 : 1;
  const Primitive ahead = side < 0 ? solution->left : solution->right;
  if (side * (speed - riemann_front_speed(solution, side)) >= 0)
    return ahead;
  Primitive state = behind_wave(fluids, ahead, solution->star_pressure);
  state.velocity[0] = solution->star_velocity;
  if (solution->star_pressure >= ahead.pressure ||
      side * (speed - state.velocity[0]) <= sound_speed(mixture_of(fluids, state)))
    return state;
  /* Inside the fan, u +- c = x / t. */
  double low = to_level(fluids, state.pressure), high = to_level(fluids, ahead.pressure);
  for (int n = 0; n < BISECTIONS; n++) {
    const double middle = (low + high) / 2, pressure = from_level(fluids, middle);
    state = behind_wave(fluids, ahead, pressure);
    state.velocity[0] += side * fan_velocity_change(fluids, ahead, pressure);
    const bool outruns =
        sound_speed(mixture_of(fluids, state)) > side * (speed - state.velocity[0]);
    *(outruns ? &high : &low) = middle;
  }
  return state;
}
