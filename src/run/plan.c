#include "run/plan.h"

#include "grid/decomposition.h"

bool plan_make(Plan *plan, const Case *spec, int rank_count, const int rank_grid[3], Error *error) {
  memcpy(plan->ranks, rank_grid, sizeof plan->ranks);
  if (!decomposition_choose(&spec->mesh, rank_count, plan->ranks, error))
    return false;
  const ModelType *type = model_type(spec->model);
  plan->block = decomposition_block(&spec->mesh, plan->ranks, (int[3]){0});
  plan->rank_memory = type->memory(spec, plan->block);

  Model model = {0};
  type->name_fields(spec, &model);
  const double bytes_per_field = (double)sizeof(double) * mesh_cell_count(&spec->mesh);
  plan->snapshot_bytes = model.snapshot_fields * bytes_per_field;
  plan->checkpoint_bytes = model.state.count * bytes_per_field;
  return true;
}
