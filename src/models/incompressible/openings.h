/* The velocity and the pressure where fluid crosses the ends of the mesh. */
#pragma once

#include "models/incompressible/pockets.h"

/* Puts the velocity `duration` after the carrier's on the end faces of `ahead`, whose other faces
 * have theirs. The ends were last evaluated at the carrier's time and `interval` later. */
void openings_look_ahead(const Ends *ends, Vector ahead, double duration, double interval);

/* Collective. Puts the pressure of each pressure boundary in the cell past it. */
void openings_set_pressure(const Pockets *pockets, const Ends *ends, const double *alpha,
                           Vector ahead, double duration);

/* Collective. Lets out of each closed pocket, through its outflows, what enters it. Fails if it has
 * none. */
bool openings_balance(const Pockets *pockets, const Ends *ends, const double *alpha,
                      Vector velocity, Error *error);
