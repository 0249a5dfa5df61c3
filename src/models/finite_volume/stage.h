/* One stage of SSP-RK(3,4) on a rank's cells. */
#pragma once

#include "models/finite_volume/solver.h"

/* The register that holds the new state after the last stage. */
enum { RESULT_REGISTER = 2 };

/* The mean over a step of a flux whose values in the stages lie `pitch` apart. */
double stage_mean(const double *values, size_t pitch);

/* A repair needs each output surveyed at once; otherwise the next stage does it for less. */
Stage stage_of(Solver *solver, int number, double dt, bool repairs);

/* Fills the input's ghosts and sweeps every tile. Returns the rate that the open boundaries ask
 * for. An error is this rank's alone, and the stage is completed all the same. */
double stage_run(Solver *solver, const Stage *stage, int number, const Step *step, Error *error);

/* Over the tiles, as last swept. */
Survey stage_survey(const Solver *solver);
