/* A folder of a test's own, and the files in it. */
#pragma once

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "unit.h"

static inline Label scratch_create(void) {
  const char *parent = getenv("TMPDIR");
  Label folder;
  snprintf(folder.text, sizeof folder.text, "%s/spume-XXXXXX", parent ? parent : "/tmp");
  ck_assert_ptr_nonnull(mkdtemp(folder.text));
  return folder;
}

static inline int remove_entry(const char *path, const struct stat *entry, int type,
                               struct FTW *place) {
  (void)entry, (void)type, (void)place;
  return remove(path);
}

static inline void scratch_remove(const char *folder) {
  ck_assert_int_eq(nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

static inline Text read_file(const char *path) {
  Text text = {0};
  text_append(&text, "%s", "");
  FILE *file = fopen(path, "rb");
  ck_assert_msg(file, "cannot open %s", path);
  char block[4096];
  for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;)
    text_append_bytes(&text, block, count);
  fclose(file);
  return text;
}

static inline void write_file(const char *path, const char *bytes, size_t count) {
  remove(path);
  FILE *file = fopen(path, "wb");
  ck_assert_msg(file, "cannot create %s", path);
  ck_assert_uint_eq(fwrite(bytes, 1, count, file), count);
  fclose(file);
}
