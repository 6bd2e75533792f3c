/* unseen SEED KIND: the workloads on which policies are ranked. Their sizes vary with the seed. */
#include "lab.h"

enum { SCANS = 1, LOOPS, DRIFT, PAGES = 256 };

static Page *pages;
static unsigned sum;

static void visit(int page) {
  sum = add_page(sum, &pages[page]);
  if (pages[page].word[0] == 0) scribble(&pages[page]);
}

/* Lookups in a table, and now and then a long scan of something else. */
static void scans(void) {
  int table = 28 + next_random() % 4;
  for (int round = 0; round < 16; round++) {
    for (int lookups = 0; lookups < 200; lookups++) visit(next_random() % table);
    for (int page = 0; page < 50; page++) visit(table + (round * 50 + page) % 150);
  }
}

/* Two loops in turn, neither of which fits. */
static void loops(void) {
  for (int loop = 0; loop < 2; loop++) {
    int length = 50 + next_random() % 8;
    for (int step = 0; step < 12 * length; step++) visit(loop * 100 + step % length);
  }
}

/* A window that slides, so that what was popular is soon useless. */
static void drift(void) {
  int width = 24 + next_random() % 4;
  for (int step = 0; step < 6000; step++) visit((step / 15 + next_random() % width) % PAGES);
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  pages = new_pages(PAGES, MAP_PRIVATE);
  int kind = argument(argc, argv, 2);
  if (kind == SCANS) scans();
  if (kind == LOOPS) loops();
  if (kind == DRIFT) drift();
  printf("sum: %u\n", sum);
  return 0;
}
