/* The signal speeds of a single state, from the same kernel as a run's. */
#include "models/finite_volume/solver.h"

enum { WIDEST_VECTOR = 8 };

static double rate_of(const Case *spec, const PointState *point, const Mesh *mesh, bool diffusive) {
  double lanes[MAX_UNKNOWNS * WIDEST_VECTOR] = {0};
  const int cell[3] = {0};
  Field field = {
      .components = unknown_count(spec), .component_stride = WIDEST_VECTOR, .first = lanes};
  cell_set(spec, &field, cell, point);
  const Stage stage = {physics_of(spec), mesh, .output = &field,
                       .transport = diffusive ? &field : NULL};
  const Kernel *kernel =
      equations_of(spec->model)->kernels[instruction_set_best()][mesh->dimensions - 1];
  return kernel->survey(&stage, box_of_cell(0, 0, 0)).rate;
}

/* At rest, with a spacing of 1 along x and no other axis to count, the rate is c. */
double solver_sound_speed(const Case *spec, const PointState *point) {
  PointState at_rest = *point;
  memset(at_rest.velocity, 0, sizeof at_rest.velocity);
  const Mesh line = {spec->mesh.dimensions, .spacing = {1, INFINITY, INFINITY}};
  return rate_of(spec, &at_rest, &line, false);
}

double solver_uniform_dt(const Case *spec, const PointState *point) {
  return spec->scheme.cfl / rate_of(spec, point, &spec->mesh, diffuses(spec));
}
