/* Makes a velocity solenoidal with the gradient of the pressure. */
#pragma once

#include "models/incompressible/pockets.h"
#include "models/incompressible/poisson.h"

/* velocity -= duration grad p / rho, with the p that leaves it no divergence. The flow's pressure
 * is the first guess, holds the boundaries' pressure past the ends of the mesh, and becomes p
 * unless this fails. Collective. */
bool project(Poisson *poisson, const Pockets *pockets, const Ends *ends, const Stage *stage,
             Vector velocity, double duration, Error *error);
