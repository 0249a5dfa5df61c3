/* The mesh as a PETSc DMDA distributes it. */
#pragma once

#include <mpi.h>

#include "base/error.h"
#include "base/mesh.h"

typedef struct {
  MPI_Comm comm;
  int rank, rank_count;
  Mesh mesh;
  /* Along each axis: how many ranks there are, and which this one is. */
  int ranks[3], position[3];
  Box owned;
  /* By axis and end; MPI_PROC_NULL at an end of the mesh that is not periodic. */
  int neighbour[3][2];
} Grid;

/* Collective, after PetscInitialize. `ranks` is from decomposition_choose. */
bool grid_create(Grid *grid, MPI_Comm comm, const Mesh *mesh, const int ranks[3], Error *error);

/* The rank that many places away along each axis, or MPI_PROC_NULL. */
int grid_rank_at(const Grid *grid, const int offset[3]);

/* Whether a DMDA over this mesh has more cells than a PetscInt of that many bits can count. */
bool grid_overflows_indices(const Mesh *mesh, int index_bits);
