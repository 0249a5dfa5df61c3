/* Repair, never clip: the faces of cells that leave the admissible set get a more robust flux. */
#pragma once

#include "models/finite_volume/stage.h"

/* Collective, after stage_run. Sweeps again round the inadmissible cells until there is none, and
 * adds this rank's to *repaired. Fails where the last resort does too, naming the cell. */
bool repair_stage(Solver *solver, Stage stage, int64_t *repaired, Error *error);

/* Collective. Names the first cell with at least this mark, and its last good state. */
void repair_blame(const Solver *solver, const Field *bad, Mark mark, Error *error);
