/* Ghosts travel as one packed message a neighbour. DMGlobalToLocal would also copy the interior and
 * keep an index for every cell. */
#include "grid/halo.h"

#include <string.h>

#include "base/memory.h"
#include "grid/phases.h"

enum { DIRECTIONS = 27 };

typedef struct {
  int rank, direction, count;
  Box edge, ghosts;
  double *outgoing, *incoming;
} Link;

struct Halo {
  const Grid *grid;
  bool corners;
  int link_count;
  Link links[DIRECTIONS];
  MPI_Request requests[2 * DIRECTIONS];
};

static void add_link(Halo *halo, int direction, int components) {
  const Grid *grid = halo->grid;
  const int offset[3] = {direction % 3 - 1, direction / 3 % 3 - 1, direction / 9 - 1};
  Link link = {grid_rank_at(grid, offset), direction, .edge = grid->owned, .ghosts = grid->owned};
  int crossed = 0;
  for (int axis = 0; axis < 3; axis++) {
    if (!offset[axis])
      continue;
    if (grid->ranks[axis] == 1)
      return;
    crossed++;
    const int start =
        offset[axis] < 0 ? grid->owned.lower[axis] : grid->owned.upper[axis] - GHOST_WIDTH;
    const int beyond = start + offset[axis] * GHOST_WIDTH;
    link.edge = box_slice(link.edge, axis, start, start + GHOST_WIDTH);
    link.ghosts = box_slice(link.ghosts, axis, beyond, beyond + GHOST_WIDTH);
  }
  if (link.rank == MPI_PROC_NULL || !crossed || (crossed > 1 && !halo->corners))
    return;
  link.count = (int)box_cells(link.edge) * components;
  link.outgoing = allocate(link.count, sizeof(double));
  link.incoming = allocate(link.count, sizeof(double));
  halo->links[halo->link_count++] = link;
}

Halo *halo_create(const Grid *grid, int components, bool corners) {
  Halo *halo = allocate(1, sizeof *halo);
  *halo = (Halo){.grid = grid, .corners = corners};
  for (int direction = 0; direction < DIRECTIONS; direction++)
    add_link(halo, direction, components);
  return halo;
}

void halo_destroy(Halo *halo) {
  for (int n = 0; halo && n < halo->link_count; n++) {
    free(halo->links[n].outgoing);
    free(halo->links[n].incoming);
  }
  free(halo);
}

static inline void copy_run(double *to, const double *from, int count) {
  if (count == GHOST_WIDTH) /* a constant size needs no call */
    memcpy(to, from, GHOST_WIDTH * sizeof(double));
  else
    memcpy(to, from, count * sizeof(double));
}

static void transfer(Field *field, Box box, double *buffer, bool outward) {
  const int width = box_extent(box, 0);
  FOR_EACH_ROW (box, j, k)
    for (int component = 0; component < field->components; component++, buffer += width) {
      double *run = field_at(field, component, box.lower[0], j, k);
      copy_run(outward ? buffer : run, outward ? run : buffer, width);
    }
}

/* Copies one layer to another, `shift` doubles away. */
static void copy_layer(Field *field, Box layer, ptrdiff_t shift) {
  const int width = box_extent(layer, 0);
  FOR_EACH_ROW (layer, j, k)
    for (int component = 0; component < field->components; component++) {
      double *run = field_at(field, component, layer.lower[0], j, k);
      for (int i = 0; i < width; i++)
        run[i] = run[i + shift];
    }
}

/* Periodic axes that one rank spans. Layers fill outward, so a period may be a single cell. */
static void wrap(const Grid *grid, Field *field, Box box) {
  for (int axis = 0; axis < grid->mesh.dimensions; axis++) {
    if (!grid->mesh.periodic[axis] || grid->ranks[axis] > 1)
      continue;
    const int cells = grid->mesh.cells[axis];
    const ptrdiff_t period = cells * field->stride[axis];
    for (int layer = 0; layer < GHOST_WIDTH; layer++) {
      copy_layer(field, box_slice(box, axis, -layer - 1, -layer), period);
      copy_layer(field, box_slice(box, axis, cells + layer, cells + layer + 1), -period);
    }
  }
}

void halo_begin(Halo *halo, Field *field) {
  phase_begin(PHASE_HALO);
  MPI_Comm comm = halo->grid->comm;
  for (int n = 0; n < halo->link_count; n++) {
    const Link *link = &halo->links[n];
    const int opposite = DIRECTIONS - 1 - link->direction;
    MPI_Irecv(link->incoming, link->count, MPI_DOUBLE, link->rank, opposite, comm,
              &halo->requests[n]);
  }
  for (int n = 0; n < halo->link_count; n++) {
    const Link *link = &halo->links[n];
    transfer(field, link->edge, link->outgoing, true);
    MPI_Isend(link->outgoing, link->count, MPI_DOUBLE, link->rank, link->direction, comm,
              &halo->requests[halo->link_count + n]);
    traffic()->messages++;
    traffic()->bytes += (double)sizeof(double) * link->count;
  }
  wrap(halo->grid, field, field->owned);
  phase_end();
}

void halo_progress(Halo *halo) {
  if (!halo->link_count)
    return;
  int done;
  phase_begin(PHASE_HALO);
  MPI_Testall(2 * halo->link_count, halo->requests, &done, MPI_STATUSES_IGNORE);
  phase_end();
}

void halo_end(Halo *halo, Field *field) {
  phase_begin(PHASE_HALO);
  MPI_Waitall(2 * halo->link_count, halo->requests, MPI_STATUSES_IGNORE);
  for (int n = 0; n < halo->link_count; n++)
    transfer(field, halo->links[n].ghosts, halo->links[n].incoming, false);
  if (halo->corners)
    wrap(halo->grid, field, mesh_grow(&halo->grid->mesh, field->owned, GHOST_WIDTH));
  phase_end();
}

void halo_exchange(Halo *halo, Field *field) {
  halo_begin(halo, field);
  halo_end(halo, field);
}
