#include "models/finite_volume/cell.h"

#include "case/initial.h"

int unknown_count(const Case *spec) {
  const Equations *equations = equations_of(spec->model);
  return equations->scalars + equations->vectors * spec->mesh.dimensions;
}

Physics physics_of(const Case *spec) {
  Physics physics = {.fluids = spec->fluids, .scheme = spec->scheme};
  memcpy(physics.gravity, spec->gravity, sizeof physics.gravity);
  for (int phase = 0; phase < PHASES; phase++) {
    const FluidSpec *fluid = &spec->fluid[phase];
    Diffusivities *to = &physics.diffusivities[phase];
    to->viscosity = fluid->viscosity;
    to->longitudinal_viscosity = 2 * fluid->viscosity + fluid->second_viscosity;
    memcpy(to->conductivity, fluid->conductivity, sizeof to->conductivity);
  }
  const Equations *equations = equations_of(spec->model);
  if (equations->prepare_stage)
    equations->prepare_stage(spec, 0, 0, &physics);
  return physics;
}

bool diffuses(const Case *spec) {
  for (int phase = 0; phase < PHASES; phase++) {
    const FluidSpec *fluid = &spec->fluid[phase];
    const double trace =
        fluid->conductivity[0][0] + fluid->conductivity[1][1] + fluid->conductivity[2][2];
    if (fluid->viscosity > 0 || fluid->second_viscosity > 0 || trace > 0)
      return true;
  }
  return false;
}

/* The member of `unknowns` that is component n of a field. */
static double *component(const Case *spec, Unknowns *unknowns, int n) {
  const int scalars = equations_of(spec->model)->scalars, dimensions = spec->mesh.dimensions;
  return n < scalars ? &unknowns->scalar[n]
                     : &unknowns->vector[(n - scalars) / dimensions][(n - scalars) % dimensions];
}

static Unknowns read_unknowns(const Case *spec, const double *from, ptrdiff_t pitch) {
  Unknowns unknowns = {0};
  for (int n = 0, count = unknown_count(spec); n < count; n++)
    *component(spec, &unknowns, n) = from[n * pitch];
  return unknowns;
}

static void write_unknowns(const Case *spec, Unknowns unknowns, double *to, ptrdiff_t pitch) {
  for (int n = 0, count = unknown_count(spec); n < count; n++)
    to[n * pitch] = *component(spec, &unknowns, n);
}

static Unknowns unknowns_of(const Case *spec, const PointState *point) {
  Unknowns unknowns = {0};
  equations_of(spec->model)->conserve(spec, point, &unknowns);
  return unknowns;
}

PointState cell_point(const Case *spec, const Field *field, const int cell[3]) {
  const Unknowns unknowns =
      read_unknowns(spec, field_cell(field, 0, cell), field->component_stride);
  return equations_of(spec->model)->point_of(spec, &unknowns);
}

void cell_set(const Case *spec, Field *field, const int cell[3], const PointState *point) {
  write_unknowns(spec, unknowns_of(spec, point), field_cell(field, 0, cell),
                 field->component_stride);
}

static void conserve(const Case *spec, const PointState *point, double *conserved) {
  write_unknowns(spec, unknowns_of(spec, point), conserved, 1);
}

bool cells_paint(const Case *spec, Field *field, Error *error) {
  if (!initial_paint(spec, conserve, field, error))
    return false;
  const Equations *equations = equations_of(spec->model);
  if (equations->settle)
    FOR_EACH_CELL (field->owned, i, j, k) {
      double *cell = field_at(field, 0, i, j, k);
      Unknowns unknowns = read_unknowns(spec, cell, field->component_stride);
      equations->settle(spec, &unknowns);
      write_unknowns(spec, unknowns, cell, field->component_stride);
    }
  return true;
}
