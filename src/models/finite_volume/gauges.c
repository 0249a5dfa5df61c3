#include "models/finite_volume/gauges.h"

#include "base/memory.h"
#include "models/finite_volume/stage.h"

/* A counting sort by row. */
Gauges gauges_create(Box owned, const CellFace *faces, size_t count) {
  const size_t rows = (size_t)box_extent(owned, 1) * box_extent(owned, 2);
  size_t *start = allocate(rows + 1, sizeof *start), *place = allocate(count, sizeof *place);
  Gauge *list = allocate(count, sizeof *list);
  for (size_t n = 0; n < count; n++)
    start[box_row_number(owned, faces[n].cell[1], faces[n].cell[2])]++;
  for (size_t row = 1; row <= rows; row++)
    start[row] += start[row - 1];
  for (size_t n = count; n-- > 0;) {
    const CellFace *face = &faces[n];
    place[n] = --start[box_row_number(owned, face->cell[1], face->cell[2])];
    list[place[n]] = (Gauge){face->cell[0], (short)face->axis, (short)face->side};
  }
  return (Gauges){{start, list},
                  count,
                  place,
                  allocate(STAGES * count, sizeof(double)),
                  allocate(count, sizeof(double))};
}

void gauges_destroy(Gauges *gauges) {
  free(gauges->rows.start);
  free(gauges->rows.list);
  free(gauges->place);
  free(gauges->fluxes);
  free(gauges->pressures);
}

void gauges_read(const Gauges *gauges, size_t first, int count, double *mean, double *latest) {
  const size_t pitch = gauges->count;
  for (int n = 0; n < count; n++) {
    const double *at = gauges->fluxes + gauges->place[first + n];
    latest[n] = gauges->pressures[gauges->place[first + n]];
    mean[n] = stage_mean(at, pitch);
  }
}
