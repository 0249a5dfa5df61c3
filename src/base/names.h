/* An ordered list of field names. */
#pragma once

#include <stdio.h>
#include <string.h>

#include "base/mesh.h"

enum { MAX_FIELDS = 32, MAX_NAME = 40 };

typedef struct {
  int count;
  char name[MAX_FIELDS][MAX_NAME];
} Names;

static inline void names_add(Names *names, const char *name) {
  snprintf(names->name[names->count++], MAX_NAME, "%s", name);
}

/* Adds stem_x and, per dimension, stem_y and stem_z. */
static inline void names_add_vector(Names *names, const char *stem, int dimensions) {
  for (int axis = 0; axis < dimensions; axis++)
    snprintf(names->name[names->count++], MAX_NAME, "%s_%c", stem, AXIS_NAMES[axis]);
}

/* The position of a name, or -1. */
static inline int names_find(const Names *names, const char *name) {
  for (int n = 0; n < names->count; n++)
    if (strcmp(names->name[n], name) == 0)
      return n;
  return -1;
}
