#include "case/geometry.h"

#include <stdio.h>

/* A cell past a periodic end stands for the one that many cells inside the other end. */
static void periodic_image(const Mesh *mesh, const int cell[3], int image[3]) {
  for (int axis = 0; axis < 3; axis++) {
    const int count = mesh->cells[axis];
    image[axis] = mesh->periodic[axis] ? (cell[axis] % count + count) % count : cell[axis];
  }
}

int geometry_solid_at(const Case *spec, const int cell[3]) {
  const Mesh *mesh = &spec->mesh;
  int image[3];
  periodic_image(mesh, cell, image);
  if (!spec->solid_count || !box_contains(geometry_all_cells(mesh), image))
    return -1;
  double centre[3];
  mesh_centre(mesh, image, centre);
  return shape_index_holder(spec->solid_index, mesh, centre);
}

void geometry_boundary_face(const Mesh *mesh, int axis, int side, const int cell[3],
                            double centre[3]) {
  int image[3];
  periodic_image(mesh, cell, image);
  mesh_centre(mesh, image, centre);
  centre[axis] = side ? mesh->upper[axis] : mesh->lower[axis];
}

Label label_boundary(int axis, int side) {
  Label label;
  snprintf(label.text, sizeof label.text, "%c_%s", AXIS_NAMES[axis], side ? "upper" : "lower");
  return label;
}

const Condition *geometry_condition_at(const Case *spec, int axis, int side, const int cell[3]) {
  const Boundary *boundary = &spec->boundary[axis][side];
  double centre[3];
  geometry_boundary_face(&spec->mesh, axis, side, cell, centre);
  for (int n = boundary->patch_count - 1; n >= 0; n--)
    if (shape_holds(&boundary->patches[n].shape, &spec->mesh, centre))
      return &boundary->patches[n].condition;
  return &boundary->condition;
}
