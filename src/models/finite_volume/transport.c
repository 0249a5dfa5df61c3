#include "models/finite_volume/transport.h"

#include "case/geometry.h"
#include "models/finite_volume/ends.h"

int transport_components(const Case *spec) {
  const Equations *equations = equations_of(spec->model);
  return TRANSPORT_TEMPERATURE + equations->temperatures +
         equations->vectors * spec->mesh.dimensions;
}

static bool changes(const Condition *condition) {
  const StateSpec *state = &condition->state;
  bool timed = condition->type == BOUNDARY_INFLOW || value_depends_on_time(&state->temperature);
  for (int axis = 0; axis < 3; axis++)
    timed = timed || value_depends_on_time(&state->velocity[axis]);
  return timed;
}

bool transport_ends_depend_on_time(const Case *spec) {
  bool timed = false;
  for (int end = 0; end < 2 * spec->mesh.dimensions; end++) {
    const Boundary *boundary = &spec->boundary[end / 2][end % 2];
    timed = timed || changes(&boundary->condition);
    for (int n = 0; n < boundary->patch_count; n++)
      timed = timed || changes(&boundary->patches[n].condition);
  }
  return timed;
}

/* A value v held on the face makes the ghost 2 v - own; one left free makes it own.
 * `held` has zeros for what is free, the temperature included. */
static void set_cell(const Case *spec, Field *transport, const int cell[3], BoundaryType type,
                     const PointState *held) {
  const Equations *equations = equations_of(spec->model);
  const bool sticks = type == BOUNDARY_NO_SLIP || type == BOUNDARY_INFLOW;
  *field_cell(transport, TRANSPORT_NORMAL_FACTOR, cell) = sticks || type == BOUNDARY_WALL ? -1 : 1;
  *field_cell(transport, TRANSPORT_TANGENTIAL_FACTOR, cell) = sticks ? -1 : 1;
  *field_cell(transport, TRANSPORT_HEAT_FACTOR, cell) = held->temperature[HEAVY] > 0 ? -1 : 1;
  int component = TRANSPORT_TEMPERATURE;
  for (int t = 0; t < equations->temperatures; t++)
    *field_cell(transport, component++, cell) = 2 * held->temperature[t];
  for (int v = 0; v < equations->vectors; v++)
    for (int d = 0; d < spec->mesh.dimensions; d++)
      *field_cell(transport, component++, cell) = 2 * held->velocity[v][d];
}

void transport_set_solids(const Case *spec, Field *transport) {
  FOR_EACH_CELL (transport->owned, i, j, k) {
    const int cell[3] = {i, j, k}, solid = geometry_solid_at(spec, cell);
    if (solid >= 0)
      set_cell(spec, transport, cell, spec->solids[solid].type, &(PointState){0});
  }
}

static bool wall_values(const StateSpec *wall, const double centre[3], double time,
                        PointState *held, Error *error) {
  for (int d = 0; d < 3; d++)
    if (wall->velocity[d].given &&
        !value_checked(&wall->velocity[d], centre, time, &held->velocity[HEAVY][d], error))
      return false;
  if (wall->temperature.given &&
      !value_checked(&wall->temperature, centre, time, &held->temperature[HEAVY], error))
    return false;
  memcpy(held->velocity[LIGHT], held->velocity[HEAVY], sizeof held->velocity[LIGHT]);
  held->temperature[LIGHT] = held->temperature[HEAVY];
  return true;
}

static bool set_face(const Case *spec, const End *end, const int cell[3], Field *transport,
                     double time, Error *error) {
  int image[3], ghost[3];
  for (int axis = 0; axis < 3; axis++) {
    image[axis] = (cell[axis] + spec->mesh.cells[axis]) % spec->mesh.cells[axis];
    if (image[axis] != cell[axis] && !spec->mesh.periodic[axis])
      return true;
  }
  double centre[3];
  geometry_boundary_face(&spec->mesh, end->axis, end->side, image, centre);
  const Condition *condition = geometry_condition_at(spec, end->axis, end->side, image);
  PointState held = {0};
  if (condition->type == BOUNDARY_INFLOW &&
      !state_at(spec, &condition->state, centre, time, &held, error))
    return false;
  if (is_wall(condition->type) && !wall_values(&condition->state, centre, time, &held, error))
    return false;
  ghost_of(end, cell, 1, ghost);
  set_cell(spec, transport, ghost, condition->type, &held);
  return true;
}

bool transport_set_ends(const Case *spec, const Grid *grid, Field *transport, double time,
                        Error *error) {
  End ends[MAX_ENDS];
  for (int n = 0, count = ends_of(grid, ends); n < count; n++) {
    /* Gradients along a face reach one cell past the rank's own. */
    const End *end = &ends[n];
    const Box cells = box_slice(mesh_grow(&spec->mesh, end->cells, 1), end->axis,
                                end->cells.lower[end->axis], end->cells.upper[end->axis]);
    FOR_EACH_CELL (cells, i, j, k)
      if (!set_face(spec, end, (int[3]){i, j, k}, transport, time, error))
        return false;
  }
  return true;
}
