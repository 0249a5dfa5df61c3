/* Runs a case through libspume, and prints the highest pressure in this rank's cells as it goes.
 * Usage: step_a_case CASE OUT_DIR */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include <spume/spume.h>

static SpumeStatus print_highest_pressure(const SpumeRun *run) {
  const SpumeGrid grid = spume_grid(run);
  const int64_t cells = (int64_t)grid.block_cells[0] * grid.block_cells[1] * grid.block_cells[2];
  double *pressure = malloc(cells * sizeof *pressure);
  const SpumeStatus status = spume_read_field(run, "pressure", pressure, pressure ? cells : 0);
  if (pressure && status == SPUME_OK) {
    double highest = pressure[0];
    for (int64_t cell = 1; cell < cells; cell++)
      if (pressure[cell] > highest)
        highest = pressure[cell];
    printf("t = %g, highest pressure %.10g\n", spume_time(run), highest);
  }
  free(pressure);
  return status;
}

int main(int argc, char **argv) {
  if (argc != 3) {
    fputs("usage: step_a_case CASE OUT_DIR\n", stderr);
    return SPUME_BAD_INPUT;
  }
  setlocale(LC_ALL, "");
  SpumeRun *run = NULL;
  SpumeStatus status = spume_initialise();
  if (status == SPUME_OK)
    status = spume_open(argv[1], &(SpumeOptions){.out = argv[2], .resume = true}, &run);

  while (status == SPUME_OK && spume_running(run)) {
    status = spume_step(run);
    if (status == SPUME_OK && spume_steps(run) % 100 == 0)
      status = spume_checkpoint(run);
    if (status == SPUME_OK && (spume_steps(run) % 50 == 0 || !spume_running(run)))
      status = print_highest_pressure(run);
  }

  const SpumeStatus closed = spume_close(run);
  if (status == SPUME_OK)
    status = closed;
  if (status != SPUME_OK)
    fprintf(stderr, "%s\n", spume_message());
  spume_finalise();
  return status;
}
