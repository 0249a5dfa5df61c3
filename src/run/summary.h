/* summary.json: how a run stands and what it has cost. Writing and reading are collective. */
#pragma once

#include "run/run.h"

bool summary_write(const Run *run, Error *error);

/* How far the run in a folder came. It is not known without a summary that can be read. */
typedef struct {
  bool known, finished;
  int64_t step;
  double time;
} Outcome;

Outcome summary_read(const Folder *folder);

/* Stepping time x ranks / cells / stages by this rank's clock. NaN before the first step. */
double summary_ns_per_cell_stage(const Run *run);
