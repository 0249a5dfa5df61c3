#include "run/wall_faces.h"

#include "base/memory.h"
#include "case/geometry.h"

typedef struct {
  Facing facing;
  int cell[3];
} Face;

typedef struct {
  size_t count, capacity;
  Face *faces;
} FaceList;

static void add_face(FaceList *list, Facing facing, const int cell[3]) {
  if (list->count == list->capacity) {
    list->capacity = 2 * list->capacity + 64;
    list->faces = reallocate(list->faces, list->capacity, sizeof *list->faces);
  }
  list->faces[list->count++] = (Face){facing, {cell[0], cell[1], cell[2]}};
}

static void find_on_end(const Case *spec, Box owned, int axis, int side, FaceList *list) {
  const int layer = side ? spec->mesh.cells[axis] - 1 : 0;
  if (layer < owned.lower[axis] || layer >= owned.upper[axis])
    return;
  const Box beside = box_slice(owned, axis, layer, layer + 1);
  FOR_EACH_CELL (beside, i, j, k) {
    const int cell[3] = {i, j, k};
    const Condition *condition = geometry_condition_at(spec, axis, side, cell);
    if (is_wall(condition->type) && geometry_solid_at(spec, cell) < 0)
      add_face(list, (Facing){2 * axis + side, axis, side, condition}, cell);
  }
}

static void find_on_solids(const Case *spec, Box owned, FaceList *list) {
  const Box around = mesh_grow(&spec->mesh, owned, 1);
  const int64_t stride[3] = {1, box_extent(around, 0),
                             (int64_t)box_extent(around, 0) * box_extent(around, 1)};
  int *solids = allocate(box_cells(around), sizeof *solids), *solid = solids;
  FOR_EACH_CELL (around, i, j, k)
    *solid++ = geometry_solid_at(spec, (int[]){i, j, k});
  solid = solids;
  FOR_EACH_CELL (around, i, j, k) {
    const int cell[3] = {i, j, k};
    for (int end = 0; end < 2 * spec->mesh.dimensions && *solid < 0 && box_contains(owned, cell);
         end++) {
      const int axis = end / 2, side = end % 2, beyond = solid[(2 * side - 1) * stride[axis]];
      if (beyond >= 0)
        add_face(list, (Facing){MESH_ENDS + beyond, axis, side, NULL}, cell);
    }
    solid++;
  }
  free(solids);
}

static int order(intptr_t one, intptr_t other) {
  return (one > other) - (one < other);
}

static int compare_facings(Facing one, Facing other) {
  if (one.surface != other.surface)
    return order(one.surface, other.surface);
  if (one.condition != other.condition)
    return order((intptr_t)one.condition, (intptr_t)other.condition);
  return order(2 * one.axis + one.side, 2 * other.axis + other.side);
}

static int compare_faces(const void *first, const void *second) {
  const Face *one = first, *other = second;
  int result = compare_facings(one->facing, other->facing);
  for (int axis = 2; axis >= 0 && result == 0; axis--)
    result = order(one->cell[axis], other->cell[axis]);
  return result;
}

/* Lengthens a line of cells by one, if `cell` comes next on it. */
static bool extend_line(Box *line, const int cell[3]) {
  for (int axis = 0; axis < 3; axis++) {
    const Box next = box_slice(*line, axis, line->upper[axis], line->upper[axis] + 1);
    if (box_cells(next) == 1 && box_contains(next, cell)) {
      line->upper[axis]++;
      return true;
    }
  }
  return false;
}

static WallFaces group_into_panels(const FaceList *list, int panel_cells) {
  WallFaces walls = {.panels = allocate(list->count + 1, sizeof(Panel)),
                     .boxes = allocate(list->count + 1, sizeof(Box)),
                     .face_count = list->count,
                     .faces = allocate(list->count, sizeof(CellFace))};
  Panel *panel = NULL;
  int box_count = 0;
  for (size_t n = 0; n < list->count; n++) {
    const Face *face = &list->faces[n];
    walls.faces[n] = (CellFace){
        {face->cell[0], face->cell[1], face->cell[2]}, face->facing.axis, face->facing.side};
    if (!panel || panel->face_count == panel_cells ||
        compare_facings(panel->facing, face->facing) != 0) {
      panel = &walls.panels[walls.panel_count++];
      *panel = (Panel){.facing = face->facing, .first_box = box_count, .first_face = n};
    }
    if (panel->face_count++ == 0 || !extend_line(&walls.boxes[box_count - 1], face->cell)) {
      walls.boxes[box_count++] = box_of_cell(face->cell[0], face->cell[1], face->cell[2]);
      panel->box_count++;
    }
  }
  return walls;
}

WallFaces wall_faces_find(const Case *spec, Box owned, int panel_cells) {
  FaceList list = {0};
  for (int end = 0; end < 2 * spec->mesh.dimensions; end++)
    find_on_end(spec, owned, end / 2, end % 2, &list);
  if (spec->solid_count > 0)
    find_on_solids(spec, owned, &list);
  if (list.count > 0)
    qsort(list.faces, list.count, sizeof *list.faces, compare_faces);
  const WallFaces walls = group_into_panels(&list, panel_cells);
  free(list.faces);
  return walls;
}
