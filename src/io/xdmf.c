#include "io/xdmf.h"

const char xdmf_opening[] =
    "<?xml version=\"1.0\"?>\n"
    "<Xdmf Version=\"2.0\">\n"
    "<Domain>\n"
    "<Grid Name=\"snapshots\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
const char xdmf_closing[] = "</Grid>\n</Domain>\n</Xdmf>\n";

static void append_triple(Text *index, const double xyz[3]) {
  text_append(index,
              "    <DataItem Dimensions=\"3\" NumberType=\"Float\" Precision=\"8\" "
              "Format=\"XML\">%s %s %s</DataItem>\n",
              label_number(xyz[2]).text, label_number(xyz[1]).text, label_number(xyz[0]).text);
}

/* Always three-dimensional, because ParaView lays a 2DCoRectMesh in the yz plane. An absent axis
 * is as thick as the finest cell. */
static void append_mesh(Text *index, const Mesh *mesh) {
  double spacing[3], finest = (mesh->upper[0] - mesh->lower[0]) / mesh->cells[0];
  for (int axis = 0; axis < 3; axis++) {
    spacing[axis] = axis < mesh->dimensions
                        ? (mesh->upper[axis] - mesh->lower[axis]) / mesh->cells[axis]
                        : finest;
    finest = spacing[axis] < finest ? spacing[axis] : finest;
  }
  text_append(index,
              "  <Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"%ld %ld %ld\"/>\n"
              "  <Geometry GeometryType=\"ORIGIN_DXDYDZ\">\n",
              mesh->cells[2] + 1L, mesh->cells[1] + 1L, mesh->cells[0] + 1L);
  append_triple(index, mesh->lower);
  append_triple(index, spacing);
  text_append(index, "  </Geometry>\n");
}

static void append_dataset(Text *index, const char *file, const char *name, const int cells[3]) {
  text_append(index,
              "<DataItem Dimensions=\"%d %d %d\" NumberType=\"Float\" Precision=\"8\" "
              "Format=\"HDF\">%s:/%s</DataItem>",
              cells[2], cells[1], cells[0], file, name);
}

static void open_attribute(Text *index, const char *name, const char *type) {
  text_append(index, "  <Attribute Name=\"%s\" AttributeType=\"%s\" Center=\"Cell\">", name, type);
}

/* A field named STEM_x, with its siblings, also makes the vector STEM. */
static void append_vector(Text *index, const char *file, const Header *header, const char *first) {
  static const char *const joins[] = {"$0, 0 * $0, 0 * $0", "$0, $1, 0 * $0", "$0, $1, $2"};
  const Mesh *mesh = &header->mesh;
  const int length = (int)strlen(first) - 2;
  if (length < 1 || strcmp(first + length, "_x") != 0)
    return;
  char stem[MAX_NAME - 2];
  snprintf(stem, sizeof stem, "%.*s", length, first);
  Names components = {0};
  names_add_vector(&components, stem, mesh->dimensions);
  open_attribute(index, stem, "Vector");
  text_append(index,
              "\n    <DataItem ItemType=\"Function\" Function=\"JOIN(%s)\" "
              "Dimensions=\"%d %d %d 3\" NumberType=\"Float\" Precision=\"8\">",
              joins[mesh->dimensions - 1], mesh->cells[2], mesh->cells[1], mesh->cells[0]);
  for (int axis = 0; axis < mesh->dimensions; axis++) {
    text_append(index, "\n      ");
    append_dataset(index, file, components.name[axis], mesh->cells);
  }
  text_append(index, "\n    </DataItem>\n  </Attribute>\n");
}

void xdmf_append(Text *index, const char *file, const Header *header) {
  text_append(index, "<Grid Name=\"snapshot\" GridType=\"Uniform\">\n  <Time Value=\"%s\"/>\n",
              label_number(header->time).text);
  append_mesh(index, &header->mesh);
  for (int field = 0; field < header->fields.count; field++) {
    const char *name = header->fields.name[field];
    open_attribute(index, name, "Scalar");
    append_dataset(index, file, name, header->mesh.cells);
    text_append(index, "</Attribute>\n");
    append_vector(index, file, header, name);
  }
  text_append(index, "</Grid>\n");
}
