/* What the tests' programs share. Each takes a seed as its first argument, and prints sums that depend on it. */
#ifndef LAB_H
#define LAB_H

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAGE = 4096, WORDS = PAGE / 4 };
typedef struct {
  volatile unsigned word[WORDS];
} Page;

static unsigned random_state = 1;

static inline void seed_with(unsigned seed) { random_state = seed * 2654435761u | 1; }

static inline unsigned next_random(void) {
  random_state = random_state * 1664525u + 1013904223u;
  return random_state >> 8;
}

static inline int argument(int argc, char **argv, int index) { return index < argc ? atoi(argv[index]) : 0; }

static inline void require(int holds, const char *what) {
  if (holds) return;
  printf("%s failed\n", what);
  exit(1);
}

/* `sharing` is MAP_PRIVATE or MAP_SHARED. */
static inline Page *new_pages(int count, int sharing) {
  void *pages = mmap(0, count * PAGE, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);
  require(pages != MAP_FAILED, "mmap");
  return pages;
}

/* Changes both ends of the page, in a way that keeps a trace of every earlier change. */
static inline void scribble(Page *page) {
  page->word[0] = page->word[0] * 31 + next_random();
  page->word[WORDS - 1] += next_random();
}

static inline unsigned add_page(unsigned sum, Page *page) {
  return (sum * 31 + page->word[0]) * 31 + page->word[WORDS - 1];
}

static inline void scribble_all(Page *pages, int count) {
  for (int i = 0; i < count; i++) scribble(&pages[i]);
}

static inline unsigned sum_all(Page *pages, int count) {
  unsigned sum = 0;
  for (int i = 0; i < count; i++) sum = add_page(sum, &pages[i]);
  return sum;
}

/* Uses the CPU, and no new page. */
static inline void compute(int steps) {
  while (steps-- > 0) next_random();
}

static inline int start_child(void) {
  fflush(stdout);
  int pid = fork();
  require(pid >= 0, "fork");
  return pid;
}

/* The child's exit status, or 128 plus the signal that killed it. */
static inline int wait_for(int pid) {
  int status = 0;
  require(waitpid(pid, &status, 0) == pid, "waitpid");
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static inline void send_word(int fd, unsigned word) { require(write(fd, &word, 4) == 4, "write"); }

static inline unsigned receive_word(int fd) {
  unsigned word = 0;
  require(read(fd, &word, 4) == 4, "read");
  return word;
}

#endif
