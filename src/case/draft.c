#include "case/draft.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

enum { MAX_REPEATS = 4 };

void *draft_keep(Draft *draft, void *block) {
  draft->blocks = reallocate(draft->blocks, draft->block_count + 1, sizeof(void *));
  draft->blocks[draft->block_count++] = block;
  return block;
}

void draft_note(Draft *draft, const Node *node, const char *format, ...) {
  char message[512];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  int repeats = 0;
  Case *spec = &draft->spec;
  for (int n = 0; n < spec->note_count; n++)
    repeats += strstr(spec->notes[n], message) != NULL;
  if (repeats > MAX_REPEATS)
    return;
  char *location = node_location(node);
  spec->notes = reallocate(spec->notes, spec->note_count + 1, sizeof(char *));
  spec->notes[spec->note_count++] =
      draft_keep(draft, string_format("%s: %s%s", location, message,
                                      repeats == MAX_REPEATS ? " (any more are not listed)" : ""));
  free(location);
}
