#include "run/signals.h"

#include <signal.h>

#include "base/memory.h"

static const struct {
  int number;
  const char *name;
} stop_signals[] = {{SIGUSR1, "SIGUSR1"}, {SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"}};

static volatile sig_atomic_t received;

static void remember(int number) {
  received = number;
}

void signals_install(void) {
  const struct sigaction action = {.sa_handler = remember, .sa_flags = SA_RESTART};
  for (int n = 0; n < LENGTH(stop_signals); n++)
    sigaction(stop_signals[n].number, &action, NULL);
  signal(SIGPIPE, SIG_IGN);
}

int signals_received(void) {
  return received;
}

const char *signals_name(int number) {
  for (int n = 0; n < LENGTH(stop_signals); n++)
    if (stop_signals[n].number == number)
      return stop_signals[n].name;
  return "a signal";
}
