/* A case as it is run, written as YAML. */
#pragma once

#include "case/node.h"

/* From a tree that has been read. The caller frees it. */
char *resolved_write(const Node *root);
