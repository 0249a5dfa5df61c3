/* history.csv: totals and extremes over the fluid cells. */
#pragma once

#include "run/recorder.h"

Recorder *history_create(const Case *spec, const Grid *grid, Model *model);
