/* The finite-volume solver's own state, and the parts of its ModelType. */
#pragma once

#include "grid/halo.h"
#include "models/finite_volume/gauges.h"
#include "models/finite_volume/mirror.h"
#include "models/finite_volume/openings.h"
#include "models/finite_volume/tiles.h"

typedef struct {
  Model model;
  const Case *spec;
  const Grid *grid;
  const Kernel *kernel;
  /* The Runge-Kutta registers. The first is the state, and a step does not write to it. */
  Field registers[3];
  /* Marks take no memory until a repair; the last two exist only in cases that need them. */
  Field peak, marks, solid, transport;
  /* One row, into which cells are gathered for output. */
  Field gathered;
  Halo *halo, *marks_halo, *transport_halo;
  int mirror_count;
  Mirror mirrors[MAX_ENDS];
  Openings openings;
  Gauges gauges;
  Tiles tiles;
  Survey *tile_surveys;
  /* With the members that are the same in every stage. */
  Stage stage;
  /* Whether the last step needed repair. It saves time, and has no effect on the result. */
  bool troubled;
} Solver;

enum { GATHERED_CELLS = 256 };

bool solver_start(Model *model, double time, Error *error);
bool solver_advance(Model *model, Step *step, Error *error);

void solver_name_fields(const Case *spec, Model *model);
void solver_derive(Model *model, const Box *boxes, int box_count, double *values);

double solver_sound_speed(const Case *spec, const PointState *point);
double solver_uniform_dt(const Case *spec, const PointState *point);
