#include "io/folder.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "grid/agree.h"
#include "io/disk.h"
#include "io/lock.h"

const Numbering snapshot_numbering = {"snapshot_", 5, ".h5"};
const Numbering checkpoint_numbering = {"checkpoint_", 9, ".h5"};

/* Every name that a run writes, as regular expressions. */
#define CHECKPOINT_NAMES "checkpoint_[0-9]{9,}\\.h5(\\" DAMAGED_SUFFIX ")?"
#define RUN_NAMES                                                                                  \
  "(" CHECKPOINT_NAMES "|snapshot_[0-9]{5,}\\.h5|snapshots\\.xdmf|case\\.yaml|summary\\.json|"     \
  "(history|probes|loads)(\\.old[0-9]+)?\\.csv)"
static const char checkpoint_files[] = "^" CHECKPOINT_NAMES "$";
static const char run_files[] = "^" RUN_NAMES "$";
static const char temporary_files[] = "^" RUN_NAMES "\\" TEMPORARY_SUFFIX "$";

static bool make_folder(const char *path, Error *error) {
  if (mkdir(path, 0777) == 0)
    return true;
  const int cause = errno;
  struct stat existing;
  const bool exists = stat(path, &existing) == 0;
  errno = exists ? ENOTDIR : cause;
  return (exists && S_ISDIR(existing.st_mode)) || FAIL_TO("create the folder", path, error);
}

static bool make_folders(char *path, Error *error) {
  for (char *slash = strchr(path + (*path == '/'), '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    const bool made = make_folder(path, error);
    *slash = '/';
    if (!made)
      return false;
  }
  return make_folder(path, error);
}

bool folder_open(Folder *folder, MPI_Comm comm, const char *path, Error *error) {
  *folder = (Folder){.comm = comm, .path = string_format("%s", path), .lock = -1};
  for (size_t end = strlen(path); end > 1 && path[end - 1] == '/'; end--)
    folder->path[end - 1] = '\0';
  MPI_Comm_rank(comm, &folder->rank);
  if (folder->rank == 0) {
    folder->created = access(path, F_OK) != 0;
    if (make_folders(folder->path, error))
      folder->lock = lock_acquire(folder->path, error);
  }
  return agree(comm, error);
}

void folder_close(Folder *folder) {
  if (folder->path && folder->lock >= 0) {
    lock_release(folder->path, folder->lock);
    if (folder->created)
      rmdir(folder->path);
  }
  free(folder->path);
  folder->path = NULL;
}

/* Counts the files whose names match, less the spared one. Given an Error, it removes them. */
static int sweep(const Folder *folder, const char *pattern, const char *spared, Error *removal) {
  regex_t names;
  if (folder->rank != 0 || regcomp(&names, pattern, REG_EXTENDED | REG_NOSUB) != 0)
    return 0;
  struct dirent **entries = NULL;
  const int entry_count = scandir(folder->path, &entries, NULL, alphasort);
  if (entry_count < 0 && removal)
    disk_record_failure("list", folder->path, removal);
  int count = 0;
  for (int n = 0; n < entry_count; n++) {
    char *path = string_format("%s/%s", folder->path, entries[n]->d_name);
    if (regexec(&names, entries[n]->d_name, 0, NULL, 0) == 0 &&
        !(spared && disk_same_file(path, spared))) {
      count++;
      if (removal)
        disk_remove(path, removal);
    }
    free(path);
    free(entries[n]);
  }
  free(entries);
  regfree(&names);
  return count;
}

bool folder_holds_run(const Folder *folder, const char *spared) {
  int count = sweep(folder, run_files, spared, NULL);
  MPI_Bcast(&count, 1, MPI_INT, 0, folder->comm);
  return count > 0;
}

/* Checkpoints go first, so that a half-cleared folder cannot be resumed. */
bool folder_clear(const Folder *folder, const char *spared, Error *error) {
  sweep(folder, checkpoint_files, spared, error);
  sweep(folder, run_files, spared, error);
  return folder_remove_temporaries(folder, error);
}

bool folder_remove_temporaries(const Folder *folder, Error *error) {
  sweep(folder, temporary_files, NULL, error);
  return agree(folder->comm, error);
}

bool folder_write(const Folder *folder, const char *name, const char *text, Error *error) {
  char *path = string_format("%s/%s", folder->path, name);
  if (folder->rank == 0)
    disk_replace(path, text, error);
  free(path);
  return agree(folder->comm, error);
}

Label numbered_name(Numbering numbering, int64_t number) {
  Label name;
  snprintf(name.text, sizeof name.text, "%s%0*" PRId64 "%s", numbering.stem, numbering.digits,
           number, numbering.extension);
  return name;
}

char *folder_numbered_path(const Folder *folder, Numbering numbering, int64_t number) {
  return string_format("%s/%s", folder->path, numbered_name(numbering, number).text);
}

static int compare_numbers(const void *one, const void *other) {
  const int64_t first = *(const int64_t *)one, second = *(const int64_t *)other;
  return (first > second) - (first < second);
}

int folder_list(const Folder *folder, Numbering numbering, int64_t **numbers) {
  struct dirent **entries = NULL;
  const int entry_count = scandir(folder->path, &entries, NULL, NULL);
  *numbers = allocate(entry_count + 2, sizeof **numbers);
  int count = 0;
  for (int n = 0; n < entry_count; n++) {
    const char *name = entries[n]->d_name;
    const int64_t number = strtoll(name + strcspn(name, "0123456789"), NULL, 10);
    if (strcmp(name, numbered_name(numbering, number).text) == 0)
      (*numbers)[count++] = number;
    free(entries[n]);
  }
  free(entries);
  qsort(*numbers, count, sizeof **numbers, compare_numbers);
  return count;
}

int folder_list_shared(const Folder *folder, Numbering numbering, int64_t **numbers) {
  int count = folder->rank == 0 ? folder_list(folder, numbering, numbers) : 0;
  MPI_Bcast(&count, 1, MPI_INT, 0, folder->comm);
  if (folder->rank != 0)
    *numbers = allocate(count, sizeof **numbers);
  MPI_Bcast(*numbers, count, MPI_INT64_T, 0, folder->comm);
  return count;
}

bool folder_remove_numbered(const Folder *folder, Numbering numbering, int64_t number,
                            Error *error) {
  char *path = folder_numbered_path(folder, numbering, number);
  const bool removed = disk_remove(path, error);
  free(path);
  return removed;
}
