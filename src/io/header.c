#include "io/header.h"

#include <assert.h>

#include "base/memory.h"
#include "io/checksum.h"

void header_free(Header *header) {
  free(header->resolved_case);
  for (int n = 0; n < header->note_count; n++)
    free(header->notes[n].values);
  *header = (Header){0};
}

void header_add_note(Header *header, const char *name, const double *values, size_t count) {
  assert(header->note_count < MAX_NOTES);
  Note *note = &header->notes[header->note_count++];
  snprintf(note->name, sizeof note->name, "%s", name);
  note->count = count;
  note->values = count ? duplicate(values, count * sizeof *values) : NULL;
}

const Note *header_note(const Header *header, const char *name) {
  for (int n = 0; n < header->note_count; n++)
    if (strcmp(header->notes[n].name, name) == 0)
      return &header->notes[n];
  return NULL;
}

uint64_t header_checksum(const Header *header) {
  Checksum checksum = {0};
  checksum_add(&checksum, header->format_version);
  checksum_add_text(&checksum, file_kind_name(header->kind));
  checksum_add(&checksum, double_bits(header->time));
  checksum_add(&checksum, header->step);
  checksum_add(&checksum, header->mesh.dimensions);
  for (int axis = 0; axis < 3; axis++)
    checksum_add(&checksum, header->mesh.cells[axis]);
  checksum_add_doubles(&checksum, header->mesh.lower, 3);
  checksum_add_doubles(&checksum, header->mesh.upper, 3);
  for (int field = 0; field < header->fields.count; field++) {
    checksum_add_text(&checksum, header->fields.name[field]);
    checksum_add(&checksum, header->checksums[field]);
  }
  if (header->kind == FILE_CHECKPOINT)
    checksum_add_text(&checksum, header->resolved_case);
  for (int n = 0; n < header->note_count; n++) {
    checksum_add_text(&checksum, header->notes[n].name);
    checksum_add_doubles(&checksum, header->notes[n].values, header->notes[n].count);
  }
  return checksum.sum;
}

const char *file_kind_name(FileKind kind) {
  return kind == FILE_CHECKPOINT ? "checkpoint" : "snapshot";
}
