#include "run/start.h"

#include <inttypes.h>

#include "base/memory.h"
#include "io/disk.h"
#include "run/changes.h"
#include "run/output.h"
#include "run/summary.h"

static const char case_name[] = "case.yaml";

/* Rank 0 alone looks at the file, and every rank gets its answer. */
static bool ask_rank_0(const Run *run, bool (*question)(const Run *, const char *),
                       const char *path) {
  bool answer = run->grid.rank == 0 && question(run, path);
  MPI_Bcast(&answer, 1, MPI_C_BOOL, 0, run->grid.comm);
  return answer;
}

static const char *file_name(const char *path) {
  return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

/* out/<the case file's stem>; the caller frees it. */
static char *default_folder(const char *case_file) {
  const char *name = file_name(case_file), *dot = strrchr(name + strspn(name, "."), '.');
  return string_format("out/%.*s", (int)(dot ? (size_t)(dot - name) : strlen(name)), name);
}

static bool is_in_folder(const Run *run, const char *name, const char *path) {
  char *own = string_format("%s/%s", run->folder.path, name);
  const bool same = disk_same_file(own, path);
  free(own);
  return same;
}

static bool is_own_checkpoint(const Run *run, const char *path) {
  const char *name = file_name(path), *stem = checkpoint_numbering.stem;
  return strncmp(name, stem, strlen(stem)) == 0 && is_in_folder(run, name, path);
}

/* Whether the file's case resolves to `resolved`, or for NULL to the file's own text. */
static bool resolves_to(const char *path, const char *resolved) {
  char *bytes;
  size_t length;
  if (!case_read_file(path, &bytes, &length, &(Error){0}))
    return false;
  Case *spec = case_parse(&(CaseSource){path, bytes, length, 0, NULL}, &(Error){0});
  const bool same = spec && strcmp(spec->resolved, resolved ? resolved : bytes) == 0;
  case_free(spec);
  free(bytes);
  return same;
}

/* Whether the case file is the folder's case.yaml, and holds more than Spume would write there. */
static bool is_edited_case_yaml(const Run *run, const char *path) {
  return is_in_folder(run, case_name, path) && !resolves_to(path, NULL);
}

static bool holds_same_case(const Run *run, const char *name) {
  char *path = string_format("%s/%s", run->folder.path, name);
  const bool same = resolves_to(path, run->spec->resolved);
  free(path);
  return same;
}

static bool take_folder(Run *run, const Request *request, Error *error) {
  char *fallback = default_folder(request->case_file);
  const bool opened =
      folder_open(&run->folder, run->grid.comm, request->out ? request->out : fallback, error);
  free(fallback);
  if (!opened)
    return false;
  if (request->from && ask_rank_0(run, is_own_checkpoint, request->from))
    return FAIL(error, STATUS_BAD_INPUT,
                "--from %s: a branch would replace the run that it comes from; give it another "
                "folder with --out",
                request->from);
  return request->resume || request->overwrite ||
         !folder_holds_run(&run->folder, request->case_file) ||
         FAIL(error, STATUS_BAD_INPUT,
              "%s holds an earlier run; add --resume to go on with it or --overwrite to replace "
              "it, or choose another --out",
              run->folder.path);
}

static bool write_case(Run *run, const Request *request, Error *error) {
  if (!ask_rank_0(run, is_edited_case_yaml, request->case_file))
    return folder_write(&run->folder, case_name, run->spec->resolved, error);
  if (request->setting_count > 0)
    console_warn(&run->console, "%s is your own case file, so --set is not written into it",
                 request->case_file);
  return true;
}

/* On success the caller frees the header. */
static ReadResult restore(Run *run, const char *path, Continuation how, Header *header,
                          Error *error) {
  ReadResult result = checkpoint_read_header(run->grid.comm, path, header, error);
  if (result != READ_OK)
    return result;
  Text changes = {0};
  result = changes_allowed(run->spec, path, header, how, &changes, error)
               ? output_restore(run, path, header, error)
               : READ_REFUSED;
  if (result == READ_OK && !model_start(run->model, run->time, error))
    result = READ_REFUSED;
  if (result == READ_OK)
    console_say(&run->console, "%s from %s at step %" PRId64 ", t = %.7g%s",
                how == RESUMING ? "resuming" : "branching", path, run->step, run->time,
                changes.data ? changes.data : "");
  else
    header_free(header);
  free(changes.data);
  return result;
}

/* Replaces whatever the folder holds with a series that starts at the model's state. */
static bool begin_series(Run *run, const Request *request, const Header *origin, Error *error) {
  return folder_clear(&run->folder, request->case_file, error) && write_case(run, request, error) &&
         output_open(run, origin, false, error);
}

static bool start_afresh(Run *run, const Request *request, Error *error) {
  return run->model->type->initialise(run->model, error) && model_start(run->model, 0, error) &&
         begin_series(run, request, NULL, error) && output_snapshot(run, error);
}

/* A branch gets a checkpoint at once, since the run that it comes from may delete its own. */
static bool branch(Run *run, const Request *request, Error *error) {
  Header header = {0};
  if (restore(run, request->from, BRANCHING, &header, error) != READ_OK)
    return false;
  const bool begun = begin_series(run, request, &header, error);
  header_free(&header);
  return begun && output_snapshot(run, error) && output_checkpoint(run, error);
}

static bool restore_newest(Run *run, const int64_t *steps, int count, Header *header,
                           Error *error) {
  for (int n = count - 1; n >= 0; n--) {
    char *path = folder_numbered_path(&run->folder, checkpoint_numbering, steps[n]);
    Error failure = {0};
    const ReadResult result = restore(run, path, RESUMING, header, &failure);
    free(path);
    if (result == READ_OK)
      return true;
    if (result == READ_REFUSED) {
      *error = failure;
      break;
    }
    if (n > 0)
      console_warn(&run->console, "%s; skipping it for an older checkpoint", failure.message);
    else
      error_record(error, STATUS_BAD_INPUT,
                   "%s. No checkpoint in %s is good, so nothing was changed; --overwrite in place "
                   "of --resume starts again",
                   failure.message, run->folder.path);
  }
  return false;
}

static bool resume(Run *run, const Request *request, const int64_t *steps, int count,
                   Error *error) {
  Header header = {0};
  if (!restore_newest(run, steps, count, &header, error))
    return false;
  const Outcome earlier = summary_read(&run->folder);
  const double end = run->spec->time.end;
  /* From an older checkpoint, such a run would drop later snapshots and not write them again. */
  bool resumed = !(earlier.finished && earlier.time > end) ||
                 FAIL(error, STATUS_BAD_INPUT,
                      "time.end: found %s; it must be at least %s, where the run in %s finished",
                      label_number(end).text, label_number(earlier.time).text, run->folder.path);
  resumed = resumed && checkpoint_set_aside_after(&run->folder, run->step, error);
  if (resumed && run->time >= end && earlier.finished)
    run->status = RUN_FINISHED;
  else
    resumed = resumed && output_open(run, &header, true, error) && write_case(run, request, error);
  header_free(&header);
  return resumed;
}

static bool start_anew(Run *run, const Request *request, Error *error) {
  return request->from ? branch(run, request, error) : start_afresh(run, request, error);
}

/* A run writes its summary before its second snapshot. */
static bool may_hold_finished_run(const Run *run, Outcome earlier) {
  if (earlier.known)
    return earlier.finished;
  int64_t *numbers;
  const int count = folder_list_shared(&run->folder, snapshot_numbering, &numbers);
  const bool later_snapshots = count > 0 && numbers[count - 1] > 0;
  free(numbers);
  return later_snapshots;
}

/* A run that died before its first checkpoint starts again. One that finished is never replaced. */
static bool resume_without_checkpoint(Run *run, const Request *request, Error *error) {
  const Outcome earlier = summary_read(&run->folder);
  if (!may_hold_finished_run(run, earlier)) {
    console_say(&run->console, "%s holds no checkpoint, so the %s starts afresh", run->folder.path,
                request->from ? "branch" : "run");
    return start_anew(run, request, error);
  }
  if (!earlier.finished || earlier.time != run->spec->time.end ||
      !ask_rank_0(run, holds_same_case, case_name))
    return FAIL(error, STATUS_BAD_INPUT,
                "%s holds %s, and no checkpoint to go on from; nothing was changed. Choose another "
                "--out, or give --overwrite in place of --resume to replace it",
                run->folder.path,
                earlier.finished ? "a finished run whose case.yaml is not this case"
                                 : "a run's snapshots without their summary.json");
  run->status = RUN_FINISHED;
  run->step = earlier.step;
  run->time = earlier.time;
  run->lacks_state = true;
  return true;
}

bool start_run(Run *run, const Request *request, Error *error) {
  if (request->resume && request->overwrite)
    return FAIL(error, STATUS_BAD_INPUT,
                "--resume keeps a run and --overwrite replaces it; give one");
  if (!take_folder(run, request, error))
    return false;
  if (!request->resume)
    return start_anew(run, request, error);
  int64_t *steps;
  const int count = folder_list_shared(&run->folder, checkpoint_numbering, &steps);
  const bool started = count > 0 ? resume(run, request, steps, count, error)
                                 : resume_without_checkpoint(run, request, error);
  free(steps);
  return started;
}
