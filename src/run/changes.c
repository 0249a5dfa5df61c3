#include "run/changes.h"

#include "base/memory.h"

enum { MOST_REFUSALS_SHOWN = 6 };

typedef struct {
  Continuation how;
  Text *log, refused;
  int refusals;
  bool end_changed;
} Review;

static bool lies_under(const char *key, const char *section) {
  const size_t length = strlen(section);
  return strncmp(key, section, length) == 0 && strchr(".[", key[length]);
}

static bool may_change(const char *key, Continuation how) {
  if (how == RESUMING)
    return lies_under(key, "time.end") || lies_under(key, "output") ||
           lies_under(key, "checkpoint");
  return !lies_under(key, "grid") && !lies_under(key, "model") && !lies_under(key, "fluids");
}

static void review_change(void *context, const char *key, const char *before, const char *after) {
  Review *review = context;
  review->end_changed |= lies_under(key, "time.end");
  const bool allowed = may_change(key, review->how);
  if (!allowed && ++review->refusals > MOST_REFUSALS_SHOWN)
    return;
  Text *lines = allowed ? review->log : &review->refused;
  text_append(lines, "\n  %s changed from %.100s to %.100s", key, before, after);
  if (allowed && (lies_under(key, "initial") || lies_under(key, "hydrostatic")))
    text_append(lines, ", but the state is the checkpoint's");
}

static bool refuse(Review *review, const char *path, Error *error) {
  if (review->refusals > MOST_REFUSALS_SHOWN)
    text_append(&review->refused, "\n  and %d more", review->refusals - MOST_REFUSALS_SHOWN);
  return FAIL(error, STATUS_BAD_INPUT, "the case differs from the one that wrote %s:%s\n%s", path,
              review->refused.data,
              review->how == RESUMING
                  ? "--resume lets only time.end, output and checkpoint change; --from, with a new "
                    "--out, lets all but grid, model and fluids"
                  : "--from needs the same grid, model and fluids");
}

bool changes_allowed(const Case *spec, const char *path, const Header *checkpoint, Continuation how,
                     Text *log, Error *error) {
  Review review = {.how = how, .log = log};
  const char *earlier = checkpoint->resolved_case;
  if (strcmp(earlier, spec->resolved) != 0) {
    Case *before = case_parse(&(CaseSource){path, earlier, strlen(earlier), 0, NULL}, error);
    if (!before)
      return false;
    case_compare(before, spec, review_change, &review);
    case_free(before);
  }
  const bool allowed = review.refusals == 0 || refuse(&review, path, error);
  free(review.refused.data);
  const bool resumes_to_same_end = how == RESUMING && !review.end_changed;
  return allowed &&
         (resumes_to_same_end || spec->time.end > checkpoint->time ||
          FAIL(error, STATUS_BAD_INPUT,
               "time.end: found %s; it must be later than %s, the time of %s",
               label_number(spec->time.end).text, label_number(checkpoint->time).text, path));
}
