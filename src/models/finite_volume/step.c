/* A time step. The usual attempt only takes note of trouble, and one reduction at its end decides
 * whether it stands, is redone with repairs, or is redone at half the length. */
#include "grid/agree.h"
#include "models/finite_volume/repair.h"

enum { MOST_HALVINGS = 16 };

/* How far past scheme.cfl a stage may go. On impact, aerated water stiffens several-fold in one
 * step. */
static const double cfl_allowance = 1.25;

/* Each is a maximum over the ranks. */
typedef struct {
  double stage_rate, final_rate, inadmissible, boundary_failed, repaired, votes[STEP_VOTES];
} Report;

typedef enum { ACCEPTED, NEEDS_REPAIR, TOO_LONG, FAILED } Verdict;

static Verdict attempt(Solver *solver, Step *step, bool repairs, Error *error) {
  MPI_Comm comm = solver->grid->comm;
  Report report = {0};
  Error boundary_error = {0};
  int64_t repaired = 0;
  for (int number = 0; number < STAGES; number++) {
    const Stage stage = stage_of(solver, number, step->dt, repairs);
    const double boundary_rate = stage_run(solver, &stage, number, step, &boundary_error);
    if (repairs && !repair_stage(solver, stage, &repaired, error))
      return agree(comm, &boundary_error) ? TOO_LONG : (*error = boundary_error, FAILED);
    const Survey survey = stage_survey(solver);
    report.stage_rate =
        fmax(fmax(report.stage_rate, report.final_rate), fmax(survey.input_rate, boundary_rate));
    report.final_rate = survey.rate;
    report.inadmissible += survey.inadmissible;
  }
  report.boundary_failed = boundary_error.status != STATUS_OK;
  report.repaired = (double)repaired;
  memcpy(report.votes, step->votes, sizeof report.votes);
  agree_on_largest(comm, (double *)&report, sizeof report / sizeof(double));

  if (report.inadmissible > 0)
    return NEEDS_REPAIR;
  if (report.boundary_failed > 0) {
    *error = boundary_error;
    agree(comm, error);
    return FAILED;
  }
  const double cfl = solver->spec->scheme.cfl;
  if (report.stage_rate * step->dt > cfl_allowance * cfl) {
    error_record(error, STATUS_NUMERICAL, "the fastest signal still gives a Courant number of %g",
                 report.stage_rate * step->dt);
    return TOO_LONG;
  }
  memcpy(step->votes, report.votes, sizeof report.votes);
  solver->troubled = report.repaired > 0;
  step->repaired_cells = 0;
  if (solver->troubled)
    MPI_Allreduce(&repaired, &step->repaired_cells, 1, MPI_INT64_T, MPI_SUM, comm);
  solver->model.stable_dt = cfl / report.final_rate;
  return ACCEPTED;
}

bool solver_advance(Model *model, Step *step, Error *error) {
  Solver *solver = (Solver *)model;
  for (int halvings = 0;; halvings++, step->dt *= 0.5) {
    Error trouble = {0};
    Verdict verdict = attempt(solver, step, solver->troubled, &trouble);
    if (verdict == NEEDS_REPAIR)
      verdict = attempt(solver, step, true, &trouble);
    if (verdict == ACCEPTED)
      break;
    if (verdict == FAILED)
      return FAIL(error, trouble.status, "%s", trouble.message);
    if (halvings == MOST_HALVINGS)
      return FAIL(error, STATUS_NUMERICAL,
                  "the step from t = %.9g cannot be repaired, even at dt = %g: %s", step->time,
                  step->dt, trouble.message);
  }
  const Field old = solver->registers[0];
  solver->registers[0] = solver->registers[RESULT_REGISTER];
  solver->registers[RESULT_REGISTER] = old;
  return true;
}

bool solver_start(Model *model, double time, Error *error) {
  Solver *solver = (Solver *)model;
  Stage stage = solver->stage;
  stage.output = &solver->registers[0];
  stage.marks = &solver->marks;
  const Survey survey = solver->kernel->survey(&stage, solver->grid->owned);
  double report[] = {survey.rate, survey.inadmissible};
  agree_on_largest(solver->grid->comm, report, 2);
  if (report[1] > 0) {
    Error trouble = {0};
    repair_blame(solver, stage.output, MARK_ROBUST, &trouble);
    return FAIL(error, STATUS_BAD_INPUT, "at t = %g, %s", time, trouble.message);
  }
  if (report[0] == 0)
    return FAIL(error, STATUS_BAD_INPUT, "solids: every cell is solid");
  model->stable_dt = solver->spec->scheme.cfl / report[0];
  return true;
}
