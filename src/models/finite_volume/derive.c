/* The solver's fields by name, and their values in chosen cells. */
#include "base/memory.h"
#include "models/finite_volume/solver.h"

void solver_name_fields(const Case *spec, Model *model) {
  const Equations *equations = equations_of(spec->model);
  const int dimensions = spec->mesh.dimensions;
  Names *state = &model->state, *derived = &model->derived;
  state->count = derived->count = 0;
  for (int n = 0; n < equations->scalars; n++)
    names_add(state, equations->scalar_names[n]);
  for (int v = 0; v < equations->vectors; v++)
    names_add_vector(state, equations->vector_names[v], dimensions);
  names_add(state, "max_pressure");

  static const char *const common[] = {"density",     "alpha",      "pressure",
                                       "temperature", "mass_heavy", "mass_light"};
  for (int n = 0; n < LENGTH(common); n++)
    names_add(derived, common[n]);
  names_add_vector(derived, "velocity", dimensions);
  if (equations->name_own_fields)
    equations->name_own_fields(spec, derived);
  names_add(derived, "max_pressure");
  if (spec->solid_count)
    names_add(derived, "solid");
  model->snapshot_fields = derived->count;
  names_add(derived, "energy");
  names_add(derived, "kinetic_energy");
  names_add(derived, "mach");
}

static inline void gather_field(const Field *field, const int cell[3], int count, double *to,
                                ptrdiff_t pitch) {
  const double *from = field_cell(field, 0, cell);
  for (int n = 0; n < field->components; n++, from += field->component_stride, to += pitch) {
    if (count == 1)
      *to = *from;
    else
      memcpy(to, from, count * sizeof *to);
  }
}

static void gather(const Solver *solver, const int cell[3], int count, int place) {
  const Field *to = &solver->gathered, *state = &solver->registers[0];
  gather_field(state, cell, count, field_at(to, 0, place, 0, 0), to->component_stride);
  gather_field(&solver->peak, cell, count, field_at(to, state->components, place, 0, 0), 0);
  if (solver->stage.solid)
    gather_field(&solver->solid, cell, count, field_at(to, state->components + 1, place, 0, 0), 0);
}

void solver_derive(Model *model, const Box *boxes, int box_count, double *values) {
  const Solver *solver = (Solver *)model;
  ptrdiff_t total = 0;
  for (int n = 0; n < box_count; n++)
    total += box_cells(boxes[n]);
  int held = 0;
  for (int n = 0; n < box_count; n++)
    FOR_EACH_ROW (boxes[n], j, k)
      for (int i = boxes[n].lower[0], count; i < boxes[n].upper[0]; i += count) {
        count = int_min(boxes[n].upper[0] - i, GATHERED_CELLS - held);
        gather(solver, (int[3]){i, j, k}, count, held);
        held += count;
        if (held == GATHERED_CELLS) {
          solver->kernel->derive(&solver->stage, &solver->gathered, held, values, total);
          values += held;
          held = 0;
        }
      }
  solver->kernel->derive(&solver->stage, &solver->gathered, held, values, total);
}
