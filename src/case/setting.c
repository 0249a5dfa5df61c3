#include "case/setting.h"

#include <string.h>

#include "base/memory.h"
#include "case/document.h"
#include "case/keys.h"

/* A node, and its key in the table if it has one. Unknown keys are left for the reader. */
typedef struct {
  Node *node;
  const Key *key;
} Place;

/* One past the last entry makes a new one. */
static bool enter_list(Place *place, const char *word, Origin origin, Error *error) {
  Node *list = place->node;
  char *end = NULL;
  const long index = strtol(word, &end, 10);
  if (*end || index < 0 || index > list->count) {
    list->origin = origin;
    return REFUSE(list, error, "found the index %s, expected one from 0 to %d, which adds an entry",
                  label_quoted(word).text, list->count);
  }
  if (index == list->count)
    node_add(list, NULL, node_create(NODE_NULL, "null", origin));
  place->node = list->children[index];
  return true;
}

static void enter_map(Place *place, const char *word, Origin origin) {
  const KeyList keys = keys_of(place->key);
  Node *child = node_find(place->node, word);
  place->node = child ? child : node_add(place->node, word, node_create(NODE_NULL, "null", origin));
  place->key = keys_find(&keys, word);
}

static bool enter(Place *place, const char *word, Origin origin, Error *error) {
  Node *node = place->node;
  const Key *key = place->key;
  const bool takes_list = key && node->key && (key->type == KEY_LIST || key->per_axis);
  if (node->kind == NODE_NULL) {
    node->kind = takes_list ? NODE_LIST : NODE_MAP;
    node_set_text(node, NULL);
  }
  if (node->kind == NODE_SCALAR && key && (key->shorthand || takes_list))
    node_wrap(node, takes_list ? NODE_LIST : NODE_MAP, key->shorthand);
  if (node->kind == NODE_LIST)
    return enter_list(place, word, origin, error);
  if (node->kind == NODE_SCALAR) {
    node->origin = origin;
    return REFUSE(node, error, "this is the single value %s, so it has no key %s",
                  node_describe(node).text, label_quoted(word).text);
  }
  enter_map(place, word, origin);
  return true;
}

/* The node that a dotted key names, made if need be. NULL on failure. */
static Node *follow(Node *root, char *path, Origin origin, Error *error) {
  static const char separators[] = ".[] ";
  Place place = {root, &case_key};
  NodeSize size = {0};
  char *rest = NULL;
  for (char *word = strtok_r(path, separators, &rest); word;
       word = strtok_r(NULL, separators, &rest)) {
    size.depth++;
    if (!enter(&place, word, origin, error) || !document_check_size(place.node, size, error))
      return NULL;
  }
  return place.node;
}

/* Gives `node` the content of `value`, which is left with the old content. */
static void exchange(Node *node, Node *value) {
  Node old = *node;
  *node = *value;
  node->parent = old.parent;
  node->key = old.key;
  old.key = NULL;
  *value = old;
  for (int n = 0; n < node->count; n++)
    node->children[n]->parent = node;
}

bool setting_apply(Draft *draft, const char *setting) {
  const Origin origin = {.source = draft_keep(draft, string_format("--set %s", setting))};
  const char *equals = strchr(setting, '=');
  if (!equals || setting + strspn(setting, ".[] ") == equals ||
      !equals[1 + strspn(equals + 1, " ")])
    return REFUSE(&(Node){.origin = origin}, draft->error,
                  "expected KEY=VALUE, as in --set time.end=2; the value null removes a key");
  char *path = string_format("%.*s", (int)(equals - setting), setting);
  Node *node = follow(draft->root, path, origin, draft->error);
  free(path);
  Node *value = node ? document_parse(equals + 1, strlen(equals + 1), origin, draft->error) : NULL;
  if (!value)
    return false;
  exchange(node, value);
  node_free(value);
  if (node->kind == NODE_NULL && node->parent->kind == NODE_LIST)
    node_free(node_detach(node));
  return true;
}
