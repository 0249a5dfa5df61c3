/* A CSV file of numbers, in order of time, that a resumed run continues. Local to the process. */
#pragma once

#include "base/text.h"

/* Zero is a closed table. */
typedef struct {
  char *path;
  int descriptor;
  int time_column;
  /* Of the last row; minus infinity while there is none. */
  double last_time;
  Text unwritten;
} Table;

/* `heading` is the first line, without its line end. Rows of an existing file stay up to the time
 * `start`. A file with another heading is kept as STEM.old1.csv, or the next free number. */
bool table_open(Table *table, const char *folder, const char *stem, const char *heading,
                int time_column, double start, Error *error);
void table_close(Table *table);

/* Ignores a row that is no later than the last, as the first of a resumed run may be. */
void table_add(Table *table, const double *row, int count);
/* Hands the new rows to the system and, with `sync`, to the disk. It never leaves half a row. */
bool table_flush(Table *table, bool sync, Error *error);
