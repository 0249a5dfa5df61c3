#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/error.h"

static void *require(void *block) {
  if (!block) {
    fputs("spume: error: out of memory\n", stderr);
    _exit(STATUS_BAD_INPUT);
  }
  return block;
}

void *allocate(size_t count, size_t size) {
  return require(calloc(count ? count : 1, size));
}

void *reallocate(void *block, size_t count, size_t size) {
  return require(realloc(block, (count ? count : 1) * size));
}

void *duplicate(const void *block, size_t bytes) {
  void *copy = allocate(bytes, 1);
  return bytes ? memcpy(copy, block, bytes) : copy;
}

void *pages_allocate(size_t bytes) {
  void *block = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED)
    return NULL;
#ifdef MADV_HUGEPAGE
  /* A tile touches many distant rows, which overflows the TLB with small pages. */
  madvise(block, bytes, MADV_HUGEPAGE);
#endif
  return block;
}

void pages_free(void *block, size_t bytes) {
  if (block)
    munmap(block, bytes);
}

double memory_limit(void) {
  double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  FILE *container = fopen("/sys/fs/cgroup/memory.max", "r");
  if (container) {
    char line[64];
    const double allowed = fgets(line, sizeof line, container) ? strtod(line, NULL) : 0;
    if (allowed > 0)
      limit = fmin(limit, allowed);
    fclose(container);
  }
  return limit;
}

double memory_peak(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * (double)usage.ru_maxrss;
}
