/* The list of models. */
#include "models/model.h"

#include "base/subnormals.h"
#include "models/finite_volume/system.h"
#include "models/incompressible/incompressible.h"

extern const Equations four_equation, five_equation, six_equation;

const Equations *equations_of(ModelKind kind) {
  static const Equations *const equations[MODEL_INCOMPRESSIBLE] = {
      [MODEL_FOUR_EQUATION] = &four_equation,
      [MODEL_FIVE_EQUATION] = &five_equation,
      [MODEL_SIX_EQUATION] = &six_equation,
  };
  return equations[kind];
}

const ModelType *model_type(ModelKind kind) {
  return kind == MODEL_INCOMPRESSIBLE ? &incompressible_model : &finite_volume_model;
}

bool model_start(Model *model, double time, Error *error) {
  const FloatMode mode = subnormals_flush();
  const bool started = model->type->start(model, time, error);
  subnormals_restore(mode);
  return started;
}

bool model_advance(Model *model, Step *step, Error *error) {
  const FloatMode mode = subnormals_flush();
  const bool advanced = model->type->advance(model, step, error);
  subnormals_restore(mode);
  return advanced;
}
