/* A run's output folder. Rank 0 touches it; calls that take an Error are collective. */
#pragma once

#include <mpi.h>
#include <stdint.h>

#include "base/text.h"

typedef struct {
  MPI_Comm comm;
  int rank;
  char *path;
  int lock;
  bool created;
} Folder;

/* Creates the folder and its parents if need be, and locks it. Fails if another run holds it. */
bool folder_open(Folder *folder, MPI_Comm comm, const char *path, Error *error);
/* A folder that was created and is still empty is removed again. This is safe on a zeroed Folder,
 * and after a failed open. */
void folder_close(Folder *folder);

/* Whether it holds files of an earlier run. A file at `spared`, which may be NULL, is not counted:
 * the user's case file may be the folder's case.yaml. Collective. */
bool folder_holds_run(const Folder *folder, const char *spared);
/* Removes those files, and no others. */
bool folder_clear(const Folder *folder, const char *spared, Error *error);

/* Removes the temporary files of a run that was killed while it wrote. */
bool folder_remove_temporaries(const Folder *folder, Error *error);

/* Replaces a small file with rank 0's text, all at once or not at all. */
bool folder_write(const Folder *folder, const char *name, const char *text, Error *error);

/* Files named by a stem, a number and an extension. */
typedef struct {
  const char *stem;
  int digits;
  const char *extension;
} Numbering;

extern const Numbering snapshot_numbering, checkpoint_numbering;

Label numbered_name(Numbering numbering, int64_t number);
/* The caller frees the path. */
char *folder_numbered_path(const Folder *folder, Numbering numbering, int64_t number);
/* The numbers present, rising; the caller frees them. Local to the rank. */
int folder_list(const Folder *folder, Numbering numbering, int64_t **numbers);
/* Collective: rank 0's list on every rank. */
int folder_list_shared(const Folder *folder, Numbering numbering, int64_t **numbers);
/* Local to the rank. */
bool folder_remove_numbered(const Folder *folder, Numbering numbering, int64_t number,
                            Error *error);
