#include "models/incompressible/surroundings.h"

#include "case/geometry.h"
#include "case/initial.h"
#include "models/incompressible/flow.h"

typedef struct {
  const Case *spec;
  Field *field;
  /* The end of the mesh, the axis of gravity, and the step in index that goes down. */
  int axis, side, vertical, down;
} End;

static void keep_alpha(const Case *spec, const PointState *point, double *values) {
  (void)spec;
  values[SURROUNDING_ALPHA] = point->alpha;
  values[SURROUNDING_HEAD] = 0;
}

/* Walks down from a cell at the top of the field, in the balance that flow_weigh gives. */
static void weigh_column(const End *end, int cell[3]) {
  const Case *spec = end->spec;
  const int vertical = end->vertical, count = box_extent(end->field->owned, vertical);
  const ptrdiff_t down = end->down * end->field->stride[vertical];
  const double half_weight = 0.5 * fabs(spec->gravity[vertical]) * spec->mesh.spacing[vertical];
  const Condition *above = NULL;
  double head = 0;
  for (int n = 0; n < count; n++, cell[vertical] += end->down) {
    const Condition *condition = geometry_solid_at(spec, cell) < 0
                                     ? geometry_condition_at(spec, end->axis, end->side, cell)
                                     : NULL;
    const double *alpha = field_cell(end->field, SURROUNDING_ALPHA, cell);
    const double skew = n > 0 && n < count - 1 ? alpha_skew(alpha[down], *alpha, alpha[-down]) : 0;
    head = condition == above ? head + half_weight * mixture_density(spec, *alpha + skew) : 0;
    const bool on_top = end->axis == vertical && (end->side == 0) == (end->down > 0);
    if (condition && !condition->state.pressure.formula)
      *field_cell(end->field, SURROUNDING_HEAD, cell) =
          on_top ? -half_weight * mixture_density(spec, *alpha) : head;
    head += half_weight * mixture_density(spec, *alpha - skew);
    above = condition;
  }
}

static bool take_given_alpha(const End *end, Error *error) {
  FOR_EACH_CELL (end->field->owned, i, j, k) {
    const int cell[3] = {i, j, k};
    const Condition *condition = geometry_condition_at(end->spec, end->axis, end->side, cell);
    double centre[3];
    geometry_boundary_face(&end->spec->mesh, end->axis, end->side, cell, centre);
    if (condition->type == BOUNDARY_PRESSURE && condition->state.alpha.given &&
        !value_checked(&condition->state.alpha, centre, 0,
                       field_cell(end->field, SURROUNDING_ALPHA, cell), error))
      return false;
  }
  return true;
}

bool surroundings_create(Field *field, const Case *spec, Box layer, int axis, int side,
                         Error *error) {
  End end = {spec, field, axis, side, .vertical = 0};
  for (int other = 1; other < spec->mesh.dimensions; other++)
    if (fabs(spec->gravity[other]) > fabs(spec->gravity[end.vertical]))
      end.vertical = other;
  end.down = spec->gravity[end.vertical] > 0 ? 1 : -1;
  /* Each rank weighs whole columns, which spares it any messages. */
  if (spec->hydrostatic && axis != end.vertical)
    layer = box_slice(layer, end.vertical, 0, spec->mesh.cells[end.vertical]);
  if (!field_create(field, &spec->mesh, layer, SURROUNDING_COMPONENTS))
    return FAIL(error, STATUS_BAD_INPUT, "there is no memory left for a pressure boundary");
  if (!initial_paint(spec, keep_alpha, field, error) || !take_given_alpha(&end, error))
    return false;
  const int top = end.down > 0 ? layer.lower[end.vertical] : layer.upper[end.vertical] - 1;
  const Box tops = box_slice(layer, end.vertical, top, top + 1);
  if (spec->hydrostatic)
    FOR_EACH_CELL (tops, i, j, k)
      weigh_column(&end, (int[]){i, j, k});
  return true;
}
