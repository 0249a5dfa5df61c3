/* The subcommands. Each returns whether it succeeded, and main reports the error. */
#pragma once

#include "cli/options.h"

bool command_run(const Options *options, Error *error);
bool command_check(const Options *options, Error *error);
bool command_exact(const Options *options, Error *error);
bool command_inspect(const Options *options, Error *error);
