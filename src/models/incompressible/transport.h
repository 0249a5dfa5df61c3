/* Carries alpha and momentum with the flow's `carrier` velocity, by one set of mass fluxes. */
#pragma once

#include "models/incompressible/ends.h"

/* Heun's method, from `now` to `next`. Leaves the rate of change of the velocity in next.velocity.
 * Alpha stays bounded while (Courant number + diffusion number) <= 1. */
void transport(const Flow *flow, const Ends *ends, double dt);

/* The inverse of the longest step that keeps Fick diffusion bounded. */
double fick_rate(const Case *spec);
