/* Two incompressible fluids: the four-equation model's limit as the Mach number goes to zero.
 *
 *   d alpha/dt + u . grad alpha = div(nu_f grad alpha),   div u = 0,
 *   rho (du/dt + u . grad u) + grad p = rho g + div tau. */
#pragma once

#include "models/model.h"

extern const ModelType incompressible_model;
