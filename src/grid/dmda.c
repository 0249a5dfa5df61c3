#include "grid/dmda.h"

PetscErrorCode grid_dmda(const Grid *grid, int components, DMDAStencilType stencil, int width,
                         DM *dm) {
  PetscFunctionBeginUser;
  const Mesh *mesh = &grid->mesh;
  DMBoundaryType ends[3];
  for (int axis = 0; axis < 3; axis++)
    ends[axis] = mesh->periodic[axis] ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_NONE;
  PetscCall(DMDACreate(grid->comm, dm));
  PetscCall(DMSetDimension(*dm, mesh->dimensions));
  PetscCall(DMDASetSizes(*dm, mesh->cells[0], mesh->cells[1], mesh->cells[2]));
  PetscCall(DMDASetNumProcs(*dm, grid->ranks[0], grid->ranks[1], grid->ranks[2]));
  PetscCall(DMDASetBoundaryType(*dm, ends[0], ends[1], ends[2]));
  PetscCall(DMDASetDof(*dm, components));
  PetscCall(DMDASetStencilType(*dm, stencil));
  PetscCall(DMDASetStencilWidth(*dm, width));
  PetscCall(DMSetUp(*dm));
  PetscFunctionReturn(0);
}
