#include "io/table.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "io/disk.h"

/* NaN for a row that a crash has torn, and for a line that is no row. */
static double row_time(const char *row, size_t length, int time_column) {
  if (strlen(row) != length || row[length - 1] != '\n')
    return NAN;
  for (int column = 0; column < time_column && *row; column++)
    row += strcspn(row, ",\n") + 1;
  char *end;
  const double time = strtod(row, &end);
  return end == row ? NAN : time;
}

/* The bytes of the heading and the rows up to `start`; -1 if the heading is another. */
static off_t measure_kept(Table *table, FILE *file, const char *heading, double start) {
  off_t kept = 0;
  for (; heading[kept]; kept++) {
    const int byte = getc(file);
    if (byte != (unsigned char)heading[kept])
      return byte == EOF ? 0 : -1;
  }
  char *row = NULL;
  size_t capacity = 0;
  off_t end = kept;
  for (ssize_t length; (length = getline(&row, &capacity, file)) > 0;) {
    const double time = row_time(row, length, table->time_column);
    end += length;
    if (time > start)
      break;
    if (!isnan(time)) {
      table->last_time = time;
      kept = end;
    }
  }
  free(row);
  return kept;
}

static bool set_aside(const Table *table, Error *error) {
  const int stem = (int)(strlen(table->path) - strlen(".csv"));
  char *aside = NULL;
  for (int number = 1; !aside || access(aside, F_OK) == 0; number++) {
    free(aside);
    aside = string_format("%.*s.old%d.csv", stem, table->path, number);
  }
  const bool moved = rename(table->path, aside) == 0 || FAIL_TO("rename", table->path, error);
  free(aside);
  return moved;
}

bool table_open(Table *table, const char *folder, const char *stem, const char *heading,
                int time_column, double start, Error *error) {
  *table = (Table){.path = string_format("%s/%s.csv", folder, stem),
                   .descriptor = -1,
                   .time_column = time_column,
                   .last_time = -INFINITY};
  text_append(&table->unwritten, "%s\n", heading);
  off_t kept = 0;
  FILE *file = fopen(table->path, "re");
  if (file) {
    kept = measure_kept(table, file, table->unwritten.data, start);
    const bool read = !ferror(file) || FAIL_TO("read", table->path, error);
    fclose(file);
    if (!read || (kept < 0 && !set_aside(table, error)))
      return false;
  }
  if (kept > 0)
    table->unwritten.length = 0;
  table->descriptor = open(table->path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (table->descriptor < 0 || ftruncate(table->descriptor, kept > 0 ? kept : 0) != 0)
    return FAIL_TO("write", table->path, error);
  return true;
}

void table_close(Table *table) {
  if (table->path && table->descriptor >= 0)
    close(table->descriptor);
  free(table->path);
  free(table->unwritten.data);
  *table = (Table){0};
}

void table_add(Table *table, const double *row, int count) {
  if (row[table->time_column] <= table->last_time)
    return;
  table->last_time = row[table->time_column];
  for (int column = 0; column < count; column++) {
    /* Seventeen digits read back as the same double. */
    char cell[32] = "0";
    const int length = row[column] == 0 ? 1 : strfromd(cell, sizeof cell, "%.17g", row[column]);
    cell[length] = column + 1 < count ? ',' : '\n';
    text_append_bytes(&table->unwritten, cell, length + 1);
  }
}

bool table_flush(Table *table, bool sync, Error *error) {
  const off_t whole_rows = lseek(table->descriptor, 0, SEEK_END);
  if (!disk_write_all(table->descriptor, table->unwritten.data, table->unwritten.length)) {
    disk_record_failure("write", table->path, error);
    if (ftruncate(table->descriptor, whole_rows) != 0)
      disk_record_failure("truncate", table->path, error);
    return false;
  }
  table->unwritten.length = 0;
  return !sync || disk_sync(table->descriptor) || FAIL_TO("write", table->path, error);
}
