/* The choices of numerical scheme, in the order of their names in a case file. */
#pragma once

#include <stdbool.h>

typedef enum { FLUX_FVCF, FLUX_FVCF_PLAIN, FLUX_HLLC } FluxKind;
typedef enum { RECONSTRUCTION_MUSCL3, RECONSTRUCTION_FIRST_ORDER } Reconstruction;
typedef enum { VARIABLES_PRIMITIVE, VARIABLES_CONSERVED } Variables;
typedef enum { LIMITER_M3, LIMITER_MINMOD, LIMITER_NONE } Limiter;

typedef struct {
  FluxKind flux;
  Reconstruction reconstruction;
  Variables variables;
  Limiter limiter;
  double kappa, beta, cfl, trace_fraction;
  bool low_mach;
} Scheme;
