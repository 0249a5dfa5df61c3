/* Paints the initial regions onto cells. */
#pragma once

#include "base/field.h"
#include "case/state.h"

/* Writes a state's conserved quantities per volume, one for each component of the field. */
typedef void Conserve(const Case *spec, const PointState *point, double *conserved);

/* Fills the field's owned cells. A whole cell takes the state at its centre, and one that a shape
 * cuts takes the volume average. A cell's bits do not depend on the box that holds it. */
bool initial_paint(const Case *spec, Conserve *conserve, Field *field, Error *error);
