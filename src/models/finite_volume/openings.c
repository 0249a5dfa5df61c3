#include "models/finite_volume/openings.h"

#include "base/memory.h"
#include "case/geometry.h"
#include "models/finite_volume/hydrostatic.h"

static bool is_opening(const Condition *condition) {
  return condition->type == BOUNDARY_INFLOW || condition->type == BOUNDARY_PRESSURE;
}

/* Such a pressure is, like the initial one, that of the top cell. */
static bool given_at_top(const Case *spec, const Condition *condition) {
  return spec->hydrostatic && !condition->state.pressure.formula;
}

/* At a pressure boundary, the fluid outside moves as that inside. It is the same fluid where that
 * is leaving; otherwise a splash that touched an open top would draw in water for ever. */
static bool outside_state(const Case *spec, const Opening *opening, const PointState *inside,
                          bool enters, double time, PointState *outside, Error *error) {
  double centre[3], pressure;
  geometry_boundary_face(&spec->mesh, opening->end.axis, opening->end.side, opening->cell, centre);
  const StateSpec *given = &opening->condition->state;
  if (opening->condition->type == BOUNDARY_INFLOW)
    return state_at(spec, given, centre, time, outside, error);
  *outside = *inside;
  if (enters) {
    outside->alpha = opening->alpha;
    memcpy(outside->temperature, opening->temperature, sizeof opening->temperature);
  }
  if (enters && given->alpha.given) {
    if (!value_checked(&given->alpha, centre, time, &outside->alpha, error))
      return false;
    outside->alpha = fmin(fmax(outside->alpha, state_trace(spec)), 1 - state_trace(spec));
  }
  for (int phase = 0; enters && given->temperature.given && phase < PHASES; phase++)
    if (!value_checked(&given->temperature, centre, time, &outside->temperature[phase], error))
      return false;
  if (!state_pressure_at(spec, given, centre, time, &pressure, error))
    return false;
  *outside = at_pressure(spec, *outside, pressure);
  return true;
}

static void add(Openings *openings, const Case *spec, const Opening *opening) {
  if (!is_opening(opening->condition) || !box_contains(opening->end.cells, opening->cell) ||
      geometry_solid_at(spec, opening->cell) >= 0)
    return;
  if ((openings->count & (openings->count - 1)) == 0)
    openings->list = reallocate(openings->list, 2 * (size_t)openings->count + 1, sizeof *opening);
  openings->list[openings->count++] = *opening;
}

static Opening opening_at(const Case *spec, const End *end, const Field *initial,
                          const int cell[3]) {
  const PointState point = cell_point(spec, initial, cell);
  return (Opening){.end = *end,
                   .cell = {cell[0], cell[1], cell[2]},
                   .condition = geometry_condition_at(spec, end->axis, end->side, cell),
                   .alpha = point.alpha,
                   .temperature = {point.temperature[HEAVY], point.temperature[LIGHT]}};
}

/* Walks down one column of a side, weighing the fluid outside each opening from its top. */
static bool weigh_column(Openings *openings, const Case *spec, const End *end, const Field *initial,
                         int cell[3], Error *error) {
  const Vertical vertical = vertical_of(spec);
  const Condition *previous = NULL;
  PointState above = {0};
  for (; box_contains(initial->owned, cell); cell[vertical.axis] += vertical.down) {
    Opening opening = opening_at(spec, end, initial, cell);
    if (is_opening(opening.condition) && given_at_top(spec, opening.condition)) {
      const PointState inside = cell_point(spec, initial, cell);
      PointState outside;
      if (!outside_state(spec, &opening, &inside, true, 0, &outside, error))
        return false;
      above = opening.condition == previous ? hydrostatic_under(spec, &above, outside) : outside;
      opening.head = above.pressure - outside.pressure;
    }
    previous = opening.condition;
    add(openings, spec, &opening);
  }
  return true;
}

/* The cells are painted afresh, on a hydrostatic side from the top of the mesh, so that the
 * openings are the same on any ranks and after a restart. */
bool openings_find(Openings *openings, const Case *spec, const End *end, Error *error) {
  const Boundary *boundary = &spec->boundary[end->axis][end->side];
  if (!is_opening(&boundary->condition) && !boundary->patch_count)
    return true;
  const Vertical vertical = vertical_of(spec);
  const int axis = vertical.axis;
  const bool weighs = spec->hydrostatic && end->axis != axis;
  const Box columns = box_slice(end->cells, axis, int_min(vertical.top, end->cells.lower[axis]),
                                int_max(vertical.top + 1, end->cells.upper[axis]));
  Field initial;
  if (!field_create(&initial, &spec->mesh, weighs ? columns : end->cells, unknown_count(spec)))
    return FAIL(error, STATUS_BAD_INPUT, "out of memory for the open boundaries");
  bool good = cells_paint(spec, &initial, error);
  FOR_EACH_CELL (initial.owned, i, j, k) {
    int cell[3] = {i, j, k};
    if (good && !weighs) {
      const Opening opening = opening_at(spec, end, &initial, cell);
      add(openings, spec, &opening);
    } else if (good && cell[axis] == vertical.top) {
      good = weigh_column(openings, spec, end, &initial, cell, error);
    }
  }
  field_destroy(&initial);
  return good;
}

static bool fill(const Opening *opening, const Case *spec, Field *state, double time, double *rate,
                 Error *error) {
  const End *end = &opening->end;
  const PointState inside = cell_point(spec, state, opening->cell);
  const double flow = inside.alpha * inside.velocity[HEAVY][end->axis] +
                      (1 - inside.alpha) * inside.velocity[LIGHT][end->axis];
  PointState outside;
  if (!outside_state(spec, opening, &inside, flow * end->outward < 0, time, &outside, error))
    return false;
  if (opening->head != 0)
    outside = at_pressure(spec, outside, outside.pressure + opening->head);
  *rate = fmax(*rate, spec->scheme.cfl / finite_volume_model.uniform_dt(spec, &outside));

  /* Ghosts are a mirror image, gravity included. This is the step in pressure over half of one. */
  const double half_step = -0.5 * end->outward * spec->gravity[end->axis] *
                           spec->mesh.spacing[end->axis] * point_density(&outside);
  if (!(half_step > 0 && given_at_top(spec, opening->condition)))
    outside.pressure += half_step;
  for (int depth = 1; depth <= GHOST_WIDTH; depth++, outside.pressure += 2 * half_step) {
    int ghost[3];
    ghost_of(end, opening->cell, depth, ghost);
    cell_set(spec, state, ghost, &outside);
  }
  return true;
}

bool openings_fill(const Openings *openings, const Case *spec, Field *state, double time,
                   double *rate, Error *error) {
  for (int n = 0; n < openings->count; n++)
    if (!fill(&openings->list[n], spec, state, time, rate, error))
      return false;
  return true;
}
