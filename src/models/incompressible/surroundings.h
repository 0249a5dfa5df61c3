/* The fluid outside a pressure boundary: what the boundary says, or else what was beside it at
 * t = 0. */
#pragma once

#include "base/field.h"
#include "case/case.h"

/* With `hydrostatic`, a constant pressure is that of the opening's top cell, and the head is what a
 * face has beyond it. */
enum { SURROUNDING_ALPHA, SURROUNDING_HEAD, SURROUNDING_COMPONENTS };

/* Covers `layer`, the cells along one end of an axis. The caller destroys the field. */
bool surroundings_create(Field *field, const Case *spec, Box layer, int axis, int side,
                         Error *error);
