/* The shapes of regions, patches and solids. */
#pragma once

#include "case/formula.h"

typedef enum { SHAPE_EVERYWHERE, SHAPE_BOX, SHAPE_SPHERE, SHAPE_WHERE } ShapeKind;

typedef struct {
  ShapeKind kind;
  double lower[3], upper[3], center[3], radius;
  Value where;
} Shape;

bool shape_contains(const Shape *shape, int dimensions, const double position[3]);
