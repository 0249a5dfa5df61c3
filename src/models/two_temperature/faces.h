/* The face values of both two-temperature models: the viscous stress on the mixture as a whole with
 * its work, p* and j*. A model's own follow. */
#pragma once

#include "physics/real.h"

enum {
  FACE_WORK,
  FACE_STRESS,
  DIFFUSED_VALUES = FACE_STRESS + DIMENSIONS,
  FACE_PRESSURE = DIFFUSED_VALUES,
  FACE_VELOCITY,
  SHARED_FACE_VALUES,
};
