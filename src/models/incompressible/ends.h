/* The conditions at the ends of the mesh, on each face that has fluid inside it. */
#pragma once

#include "models/incompressible/flow.h"

typedef struct {
  const Condition *condition;
  int axis, side;
  double centre[3];
  /* The offsets of the face and of the cells on its two sides. */
  ptrdiff_t face, inside, outside;
  /* What the weight of the fluid outside adds to a constant pressure. */
  double head;
  /* Of the fluid outside, and of an inflow along the axis, at the last two times evaluated. */
  double alpha, pressure, velocity, earlier_velocity;
} EndFace;

typedef struct {
  const Flow *flow;
  int count;
  EndFace *faces;
  /* On any rank: whether a condition depends on time, and whether one is not a wall. */
  bool unsteady, any_opening;
} Ends;

#define FOR_EACH_END_FACE(ends, end)                                                               \
  for (EndFace * (end) = (ends)->faces; (end) != (ends)->faces + (ends)->count; (end)++)

/* Collective. Also sets the kind of every cell. */
bool ends_create(Ends *ends, const Flow *flow, Error *error);
void ends_destroy(Ends *ends);

/* Collective. Evaluates the conditions, and puts their velocities in the flow's wall_velocity. */
bool ends_evaluate(const Ends *ends, double time, Error *error);

/* Fills all the ghosts of alpha. */
void ends_fill_alpha(const Ends *ends, double *alpha);
