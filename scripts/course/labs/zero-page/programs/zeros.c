/* zeros SEED CASE: reads far more untouched memory than it writes, in one of several ways. */
#include <fcntl.h>
#include "lab.h"

enum Case { MAPPING, HEAP_AND_BSS, WRITES, KERNEL_WRITES, FAMILY, SHARED_AND_FILE, BESIDE_HOT_PAGES, CLEARED };
enum { MANY = 200, FEW = 12 };

static Page in_bss[MANY];
static unsigned sum;

static void read_all(Page *pages, int count) { sum = sum * 31 + sum_all(pages, count); }

static void write_a_few(Page *pages) {
  for (int i = 0; i < FEW; i++) scribble(&pages[next_random() % MANY]);
  read_all(pages, MANY);
}

static void let_the_kernel_write(Page *pages) {
  int ends[2];
  require(pipe(ends) == 0, "pipe");
  for (int i = 0; i < FEW; i++) {
    require(write(ends[1], &pages[next_random() % MANY], 4) == 4, "write");
    sum += receive_word(ends[0]);
    send_word(ends[1], next_random());
    require(read(ends[0], &pages[next_random() % MANY], 4) == 4, "read");
  }
  read_all(pages, MANY);
}

static void fork_children(Page *pages) {
  for (int i = 0; i < 3; i++) {
    int child = start_child();
    if (child == 0) read_all(new_pages(MANY, MAP_PRIVATE), MANY), write_a_few(pages), _exit(sum % 100);
    sum += wait_for(child);
  }
  read_all(pages, MANY);
}

/* These pages read as zeros too, until somebody else writes to them. */
static void share(void) {
  int fd = open("data", O_RDWR | O_CREAT, 0600);
  require(fd >= 0 && ftruncate(fd, FEW * PAGE) == 0, "making the file");
  Page *shared = new_pages(FEW, MAP_SHARED), *file = mmap(0, FEW * PAGE, PROT_READ, MAP_SHARED, fd, 0);
  read_all(shared, FEW), read_all(file, FEW);
  int child = start_child();
  if (child == 0) scribble_all(shared, FEW), send_word(fd, next_random()), _exit(0);
  wait_for(child);
  read_all(shared, FEW), read_all(file, FEW);
}

static void keep_some_hot(Page *pages) {
  Page *hot = new_pages(2 * FEW, MAP_PRIVATE);
  for (int round = 0; round < 4; round++) scribble_all(hot, 2 * FEW), read_all(pages, MANY);
  read_all(hot, 2 * FEW);
}

/* A few pages keep one word that is not zero, anywhere in them. The others are cleared after they have been on swap. */
static void write_and_clear(Page *pages) {
  scribble_all(pages, 3 * FEW);
  for (int i = 0; i < MANY; i++) pages[i].word[0] = pages[i].word[WORDS - 1] = 0;
  for (int i = 0; i < FEW; i++) pages[MANY - 1 - i].word[i < 2 ? i * (WORDS - 1) : next_random() % WORDS] = 1u << (i * 8 % 32);
  for (int pass = 0; pass < 2; pass++) read_all(pages, MANY);
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  enum Case which = argument(argc, argv, 2);
  Page *pages = which == HEAP_AND_BSS ? sbrk(MANY * PAGE) : new_pages(MANY, MAP_PRIVATE);
  read_all(pages, MANY);
  if (which == MAPPING) write_a_few(pages), madvise(pages, MANY * PAGE, MADV_DONTNEED), read_all(pages, MANY);
  if (which == HEAP_AND_BSS) read_all(in_bss, MANY), write_a_few(in_bss);
  if (which == WRITES) write_a_few(pages), write_a_few(pages);
  if (which == KERNEL_WRITES) let_the_kernel_write(pages);
  if (which == FAMILY) fork_children(pages);
  if (which == SHARED_AND_FILE) share();
  if (which == BESIDE_HOT_PAGES) keep_some_hot(pages);
  if (which == CLEARED) write_and_clear(pages);
  printf("sum: %u\n", sum);
  return 0;
}
