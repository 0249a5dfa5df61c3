/* The face values of both two-temperature models: p*, j*, and the viscous stress on the mixture as
 * a whole with its work. A model's own follow. */
#pragma once

#include "physics/real.h"

enum {
  FACE_PRESSURE,
  FACE_VELOCITY,
  FACE_WORK,
  FACE_STRESS,
  SHARED_FACE_VALUES = FACE_STRESS + DIMENSIONS,
};
