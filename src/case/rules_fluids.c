#include <string.h>

#include "base/memory.h"
#include "case/geometry.h"
#include "case/lattice.h"
#include "case/rules.h"
#include "case/state.h"

/* Lets a limit be typed as a rounded decimal. */
static const double round_off = 1e-12;

static void apply_preset(Node *map, FluidSpec *fluid) {
  static const FluidSpec water = {.gamma = 2.8, .p_inf = 8.02e8, .cv = 1490};
  static const FluidSpec air = {.gamma = 1.4, .p_inf = 0, .cv = 717.5};
  Node *name = node_find(map, "preset");
  if (!name)
    return;
  const FluidSpec *preset = strcmp(name->text, "water") == 0 ? &water : &air;
  supply_number(map, "gamma", preset->gamma, &fluid->gamma);
  supply_number(map, "cv", preset->cv, &fluid->cv);
  if (!node_find(map, "pi"))
    supply_number(map, "p_inf", preset->p_inf, &fluid->p_inf);
  node_free(node_detach(name));
}

/* Symmetric with no principal minor below zero, or heat would flow from cold to hot. */
static bool is_conductivity(const double k[3][3]) {
  double determinant = 0;
  for (int a = 0; a < 3; a++) {
    const int b = (a + 1) % 3, c = (a + 2) % 3;
    if (k[a][b] != k[b][a] || k[a][a] < 0 ||
        k[a][b] * k[a][b] > k[a][a] * k[b][b] * (1 + round_off))
      return false;
    determinant += k[0][a] * (k[1][b] * k[2][c] - k[1][c] * k[2][b]);
  }
  return determinant >= -round_off * k[0][0] * k[1][1] * k[2][2];
}

bool rule_fluid(Draft *draft, Node *map, void *target) {
  FluidSpec *fluid = target;
  if (!forbid_both(draft, map, "p_inf", "pi"))
    return false;
  apply_preset(map, fluid);
  Node *pi = node_find(map, "pi");
  if (pi && fluid->gamma > 0) {
    fluid->p_inf /= fluid->gamma;
    node_set_key(pi, "p_inf");
    node_set_number(pi, fluid->p_inf);
  }
  const double stokes = 0 - 2 * (fluid->viscosity / 3);
  if (draft->spec.model != MODEL_INCOMPRESSIBLE)
    supply_number(map, "second_viscosity", stokes, &fluid->second_viscosity);
  if (fluid->second_viscosity < stokes * (1 + round_off))
    return REFUSE(node_find(map, "second_viscosity"), draft->error,
                  "found %s, expected at least -2/3 of the viscosity, %s",
                  label_number(fluid->second_viscosity).text, label_number(stokes).text);
  return is_conductivity(((const FluidSpec *)fluid)->conductivity) ||
         REFUSE(node_find(map, "conductivity"), draft->error,
                "expected a symmetric matrix with no negative eigenvalue");
}

bool needs_equation_of_state(const Case *spec) {
  return spec->model != MODEL_INCOMPRESSIBLE || spec->fluid[HEAVY].density == 0 ||
         spec->fluid[LIGHT].density == 0;
}

static const char *const phase_names[PHASES] = {"heavy", "light"};

bool rule_fluids(Draft *draft, Node *map, void *target) {
  static const char *const constants[] = {"gamma", "p_inf", "cv"};
  Case *spec = target;
  Fluid gas[PHASES];
  for (int phase = 0; phase < PHASES; phase++) {
    const Node *node = node_find(map, phase_names[phase]);
    for (int n = 0; n < LENGTH(constants) && needs_equation_of_state(spec); n++)
      if (!node_find(node, constants[n]))
        return REFUSE(node, draft->error,
                      "missing key '%s'; a fluid takes gamma, cv and p_inf (0 for an ideal gas) or "
                      "pi, or else a preset, water or air%s",
                      constants[n],
                      spec->model == MODEL_INCOMPRESSIBLE ? ", unless both have a density" : "");
    const FluidSpec *fluid = &spec->fluid[phase];
    gas[phase] = stiffened_gas(fluid->gamma, fluid->p_inf, fluid->cv);
  }
  spec->fluids = fluid_pair(gas[HEAVY], gas[LIGHT]);
  return true;
}

bool rule_scheme(Draft *draft, Node *map, void *target) {
  Scheme *scheme = target;
  const ModelKind model = draft->spec.model;
  if (scheme->trace_fraction < 1e-15 &&
      (model == MODEL_FIVE_EQUATION || model == MODEL_SIX_EQUATION))
    return REFUSE(node_find(map, "trace_fraction"), draft->error,
                  "found %s, expected at least 1e-15: the %s model needs both phases in every cell",
                  label_number(scheme->trace_fraction).text, case_model_name(model));
  /* The other models have one flux each, and must not see the choice in the code they share. */
  if (model != MODEL_FOUR_EQUATION)
    scheme->flux = FLUX_FVCF;
  /* The largest beta that makes no new extrema. kappa = 1/3 is rounded, and its beta is 4. */
  const double quotient = (3 - scheme->kappa) / (1 - scheme->kappa);
  const double most = fabs(quotient - round(quotient)) < round_off ? round(quotient) : quotient;
  supply_number(map, "beta", most, &scheme->beta);
  return scheme->beta <= most * (1 + round_off) ||
         REFUSE(node_find(map, "beta"), draft->error,
                "found %s, expected a number from 1 to (3 - kappa) / (1 - kappa) = %s",
                label_number(scheme->beta).text, label_number(most).text);
}

/* Over the whole grid, by the fluids' equations of state. */
static bool first_region_means(const Draft *draft, double *pressure, double *temperature) {
  Case compressible = draft->spec;
  compressible.model = MODEL_FOUR_EQUATION;
  const StateSpec *state = &compressible.regions[0].state;
  const Lattice lattice = lattice_over(geometry_all_cells(&compressible.mesh), SEARCH_CELLS);
  const bool varies = state->pressure.formula || state->temperature.formula ||
                      (state->density.given && !state_is_uniform(state));
  const int count = varies ? lattice.count : 1;
  *pressure = *temperature = 0;
  for (int n = 0; n < count; n++) {
    double centre[3];
    PointState point;
    lattice_centre(&lattice, &compressible.mesh, n, centre);
    if (!state_at(&compressible, state, centre, 0, &point, draft->error))
      return false;
    *pressure += point.pressure / count;
    *temperature += point.temperature[HEAVY] / count;
  }
  return true;
}

static void note_unmet_densities(Draft *draft) {
  const Case *spec = &draft->spec;
  const double heavy = spec->fluid[HEAVY].density, light = spec->fluid[LIGHT].density;
  for (int n = 0; n < spec->region_count; n++) {
    const StateSpec *state = &spec->regions[n].state;
    const double mixed = light + state->alpha.number * (heavy - light);
    if (state->density.given && fabs(state->density.number - mixed) > 1e-3 * mixed)
      draft_note(draft, state->density.origin,
                 "in the incompressible model the density follows from alpha and the phases' "
                 "densities, %.6g and %.6g; set those with each fluid's density key",
                 heavy, light);
  }
}

bool derive_phase_densities(Draft *draft) {
  Case *spec = &draft->spec;
  double pressure = 0, temperature = 0;
  if (needs_equation_of_state(spec) && !first_region_means(draft, &pressure, &temperature))
    return false;
  for (int phase = 0; phase < PHASES; phase++) {
    if (spec->fluid[phase].density > 0)
      continue;
    Node *map = node_find(node_find(draft->root, "fluids"), phase_names[phase]);
    const Fluid *fluid = phase == HEAVY ? &spec->fluids.heavy : &spec->fluids.light;
    const double density = fluid_density(fluid, pressure, temperature);
    if (!isnormal(density))
      return REFUSE(map, draft->error, "the first region gives it no density that a double holds");
    supply_number(map, "density", density, &spec->fluid[phase].density);
  }
  note_unmet_densities(draft);
  return true;
}
