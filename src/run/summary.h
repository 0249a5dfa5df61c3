/* summary.json: how a run stands and what it has cost. Both calls are collective. */
#pragma once

#include "run/run.h"

bool summary_write(const Run *run, Error *error);
/* Whether the folder's summary is that of a run that finished at this run's step. */
bool summary_says_finished(const Run *run);

/* Stepping time x ranks / cells / stages by this rank's clock. NaN before the first step. */
double summary_ns_per_cell_stage(const Run *run);
