#include "base/field.h"

#include "base/memory.h"

/* Doubles in a cache line, and in the widest vector. */
enum { LINE = 8 };

static Field layout(const Mesh *mesh, Box owned, int components) {
  const Box stored = mesh_grow(mesh, owned, GHOST_WIDTH);
  Field field = {.components = components, .owned = owned};
  field.component_stride = (ptrdiff_t)divide_up(box_extent(stored, 0), LINE) * LINE;
  field.stride[0] = 1;
  field.stride[1] = field.component_stride * components;
  field.stride[2] = field.stride[1] * box_extent(stored, 1);
  field.bytes = sizeof(double) * (size_t)(field.stride[2] * box_extent(stored, 2) + 3L * LINE);
  return field;
}

bool field_create(Field *field, const Mesh *mesh, Box owned, int components) {
  *field = layout(mesh, owned, components);
  field->block = pages_allocate(field->bytes);
  if (!field->block)
    return false;
  field->first = (double *)field->block + LINE;
  for (int axis = 1; axis < mesh->dimensions; axis++)
    field->first += GHOST_WIDTH * field->stride[axis];
  return true;
}

void field_destroy(Field *field) {
  pages_free(field->block, field->bytes);
  *field = (Field){0};
}

double field_bytes(const Mesh *mesh, Box owned, int components) {
  const Box stored = mesh_grow(mesh, owned, GHOST_WIDTH);
  return (double)sizeof(double) * components * LINE * divide_up(box_extent(stored, 0), LINE) *
         box_extent(stored, 1) * box_extent(stored, 2);
}
