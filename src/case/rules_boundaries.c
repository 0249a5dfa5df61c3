#include <string.h>

#include "case/geometry.h"
#include "case/rules.h"

static bool is_listed(const char *word, const char *list) {
  const size_t length = strlen(word);
  for (const char *found = strstr(list, word); found; found = strstr(found + 1, word))
    if ((found == list || found[-1] == ' ') && strchr(", ", found[length]))
      return true;
  return false;
}

/* Refuses the keys of a state that this type of condition would ignore. */
static bool check_state_keys(const Draft *draft, const Node *map, BoundaryType type) {
  static const char *const taken[] = {
      [BOUNDARY_WALL] = "temperature",
      [BOUNDARY_NO_SLIP] = "velocity, temperature",
      [BOUNDARY_PERIODIC] = "",
      [BOUNDARY_OUTFLOW] = "",
      [BOUNDARY_PRESSURE] = "pressure, alpha, temperature",
  };
  const KeyList state = keys_of(&state_key);
  for (int n = 0; n < state.count; n++) {
    const Node *node = node_find(map, state.key[n]->name);
    if (node && !is_listed(node->key, taken[type]))
      return REFUSE(node, draft->error, "the type %s would ignore this key; it takes %s",
                    node_find(map, "type")->text, *taken[type] ? taken[type] : "no values");
  }
  return true;
}

void note_if_inviscid(Draft *draft, const Node *map, BoundaryType type) {
  const FluidSpec *fluid = draft->spec.fluid;
  if (type == BOUNDARY_NO_SLIP && fluid[HEAVY].viscosity == 0 && fluid[LIGHT].viscosity == 0)
    draft_note(draft, map, "no-slip has no effect, since neither fluid has a viscosity");
}

static bool conducts(const Case *spec) {
  double trace = 0;
  for (int axis = 0; axis < 3; axis++)
    trace +=
        spec->fluid[HEAVY].conductivity[axis][axis] + spec->fluid[LIGHT].conductivity[axis][axis];
  return trace > 0 && spec->model != MODEL_INCOMPRESSIBLE;
}

static bool check_condition(Draft *draft, Node *map, Condition *condition) {
  StateSpec *state = &condition->state;
  if (condition->type == BOUNDARY_INFLOW)
    return require_state(draft, map, state);
  if (!check_state_keys(draft, map, condition->type))
    return false;
  note_if_inviscid(draft, map, condition->type);
  if (is_wall(condition->type) && state->temperature.given && !conducts(&draft->spec))
    draft_note(draft, state->temperature.origin,
               "a wall's temperature has no effect, since no heat is conducted");
  return condition->type != BOUNDARY_PRESSURE || state->pressure.given ||
         REFUSE(map, draft->error, "missing key 'pressure', which takes a number or a formula");
}

bool rule_patch(Draft *draft, Node *map, void *target) {
  Patch *patch = target;
  if (patch->condition.type == BOUNDARY_PERIODIC)
    return REFUSE(node_find(map, "type"), draft->error, "a patch cannot be periodic");
  return require_shape(draft, map, &patch->shape) && check_condition(draft, map, &patch->condition);
}

bool rule_boundary(Draft *draft, Node *map, void *target) {
  Boundary *boundary = target;
  const char *axis = strchr(AXIS_NAMES, *map->key);
  const int dimensions = draft->spec.mesh.dimensions;
  if (axis && *axis >= 'x' + dimensions)
    return REFUSE(map, draft->error, "a %dD grid has no %c axis", dimensions, *axis);
  if (boundary->condition.type == BOUNDARY_PERIODIC && boundary->patch_count)
    return REFUSE(node_find(map, "patches"), draft->error, "a periodic boundary takes no patches");
  return check_condition(draft, map, &boundary->condition);
}

static bool check_tangential(const Draft *draft, const Condition *condition, int axis) {
  const Value *normal = &condition->state.velocity[axis];
  return condition->type != BOUNDARY_NO_SLIP || (!normal->formula && normal->number == 0) ||
         REFUSE(normal->origin, draft->error,
                "found %s, expected 0: a wall at an end of the %c axis moves only along itself",
                node_describe(normal->origin).text, AXIS_NAMES[axis]);
}

/* Gives one end of an axis the most specific condition, and returns that one's node. */
static const Node *choose_boundary(Draft *draft, const Node *map, int axis, int side) {
  const char axis_name[] = {AXIS_NAMES[axis], '\0'};
  const Node *own = node_find(map, label_boundary(axis, side).text);
  if (own)
    return own;
  const Node *both_ends = node_find(map, axis_name);
  draft->spec.boundary[axis][side] = both_ends ? draft->axis_boundary[axis] : draft->all_boundaries;
  return both_ends ? both_ends : node_find(map, "all");
}

static bool settle_axis(Draft *draft, const Node *map, int axis) {
  const Node *nodes[2];
  bool periodic[2];
  for (int side = 0; side < 2; side++) {
    nodes[side] = choose_boundary(draft, map, axis, side);
    const Boundary *boundary = &draft->spec.boundary[axis][side];
    periodic[side] = boundary->condition.type == BOUNDARY_PERIODIC;
    if (!check_tangential(draft, &boundary->condition, axis))
      return false;
    for (int n = 0; n < boundary->patch_count; n++)
      if (!check_tangential(draft, &boundary->patches[n].condition, axis))
        return false;
  }
  draft->spec.mesh.periodic[axis] = periodic[0];
  return periodic[0] == periodic[1] ||
         REFUSE(nodes[periodic[1]], draft->error,
                "%s is periodic and %s is not; expected periodic on both ends or on neither",
                label_boundary(axis, periodic[1]).text, label_boundary(axis, periodic[0]).text);
}

bool rule_boundaries(Draft *draft, Node *map, void *target) {
  const Case *spec = target;
  for (int axis = 0; axis < spec->mesh.dimensions; axis++)
    if (!settle_axis(draft, map, axis))
      return false;
  return true;
}
