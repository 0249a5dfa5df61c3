/* The list of models. */
#include "models/model.h"

#include "models/finite_volume/system.h"

extern const Equations four_equation;

const Equations *equations_of(ModelKind kind) {
  static const Equations *const equations[MODEL_INCOMPRESSIBLE] = {
      [MODEL_FOUR_EQUATION] = &four_equation,
  };
  return equations[kind];
}

const ModelType *model_type(ModelKind kind) {
  (void)kind;
  return &finite_volume_model;
}
