/* What the time loop and the output need of a model. Calls that take an Error are collective and
 * fail alike on every rank. */
#pragma once

#include "base/names.h"
#include "case/state.h"
#include "grid/grid.h"
#include "models/instruction_set.h"

enum { STEP_VOTES = 4 };

typedef struct {
  double time;
  /* In: at most the model's stable_dt. Out: what was taken, which is less if the step was redone.
   */
  double dt;
  /* The caller's flags and clocks. They ride on the step's reduction and come back as maxima. */
  double votes[STEP_VOTES];
  /* Out: over all ranks. */
  int64_t repaired_cells;
} Step;

typedef struct Model Model;

typedef struct {
  /* Collective. The case and the grid outlive the model. */
  Model *(*create)(const Case *spec, const Grid *grid, InstructionSet instructions, Error *error);
  void (*destroy)(Model *model);
  /* Paints the state at t = 0. */
  bool (*initialise)(Model *model, Error *error);
  /* The owned cells of one row of a state field, to save or restore. Valid until the next step. */
  double *(*state_row)(Model *model, int field, int j, int k);
  /* After the state is painted or restored: checks it and sets stable_dt. */
  bool (*start)(Model *model, double time, Error *error);
  /* One step, which also sets stable_dt. On failure the state is still that before the step. */
  bool (*advance)(Model *model, Step *step, Error *error);
  /* The derived fields of the owned cells in `boxes`, box by box with x fastest:
   * values[field * (cells in all the boxes) + cell]. Local to the rank. */
  void (*derive)(Model *model, const Box *boxes, int box_count, double *values);
  /* Names the wall faces of owned cells, once. After any later step, wall_pressures gives for
   * `count` of them the step's mean flux of normal momentum, and p + rho (g . n) dx / 2 of their
   * cells at its end. Both are NULL in a model whose walls bear just the latter. */
  void (*watch_walls)(Model *model, const CellFace *faces, size_t count);
  void (*wall_pressures)(const Model *model, size_t first, int count, double *mean, double *latest);

  /* These need no MPI, for `spume check`. */
  void (*name_fields)(const Case *spec, Model *model);
  double (*memory)(const Case *spec, Box owned);
  double (*sound_speed)(const Case *spec, const PointState *point);
  /* The stable step if every cell held this state. */
  double (*uniform_dt)(const Case *spec, const PointState *point);
} ModelType;

/* The first member of each model's own struct. */
struct Model {
  const ModelType *type;
  /* Evaluations of the fluxes in a step. */
  int stages;
  /* What a checkpoint holds. */
  Names state;
  /* A snapshot holds the first snapshot_fields of these. They include density, alpha, pressure,
   * max_pressure, mass_heavy, mass_light, velocity_x and so on, and solid (0 or 1) in a case with
   * solids. The rest include energy and kinetic_energy, per volume, and mach. */
  Names derived;
  int snapshot_fields;
  double stable_dt;
};

const ModelType *model_type(ModelKind kind);

/* The type's start and advance, in the floating-point mode that a step runs in. */
bool model_start(Model *model, double time, Error *error);
bool model_advance(Model *model, Step *step, Error *error);
