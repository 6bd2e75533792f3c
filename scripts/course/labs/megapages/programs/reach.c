/* reach SEED CASE: fills 4 MiB that begin at a multiple of 4 MiB, uses them at random, and then does something that a
 * megapage must survive. */
#include <fcntl.h>
#include "lab.h"

enum Case { MAPPING, HEAP, UNMAP_PART, PROTECT_PART, FORK, AGAIN, CROWDED, NOT_WHOLE, NOT_PRIVATE };
enum { MEGA = 1024, STEPS = 12000 };

static unsigned sum;

static Page *aligned(void *start) { return (Page *)(((unsigned)start + MEGA * PAGE - 1) & -(MEGA * PAGE)); }

static Page *new_megapage(int sharing) {
  Page *all = new_pages(2 * MEGA, sharing), *pages = aligned(all);
  munmap(all, (pages - all) * PAGE);
  munmap(pages + MEGA, (all + MEGA - pages) * PAGE);
  return pages;
}

static void use(Page *pages) {
  for (int i = 0; i < MEGA; i++) pages[i].word[0] += i;
  for (int step = 0; step < STEPS; step++) sum += pages[next_random() % MEGA].word[0]++;
}

static void read_around(Page *pages, int skipped) {
  for (int i = 0; i < MEGA; i += i < 4 || i > MEGA - 40 ? 1 : 31) if (i != skipped) sum = add_page(sum, &pages[i]);
}

static void try_writing(Page *page) {
  int child = start_child();
  if (child == 0) page->word[0] = 1, _exit(0);
  printf("status %d\n", wait_for(child));
}

/* Each of these lacks one page of a megapage, or has had one of its pages written to while it did. */
static void touch_what_is_not_whole(void) {
  Page *first = new_megapage(MAP_PRIVATE), *second = new_megapage(MAP_PRIVATE);
  munmap(first, PAGE), munmap(second + MEGA - 1, PAGE);
  scribble(&first[1]), scribble(&second[1]);
  mmap(first, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
  scribble(&first[2]);
  sum += sum_all(first, 3) + sum_all(second, 3);
  munmap(first, MEGA * PAGE);
}

static void touch_what_is_not_private(void) {
  Page *shared = new_megapage(MAP_SHARED), *file = new_megapage(MAP_PRIVATE), *guard = new_megapage(MAP_PRIVATE);
  int fd = open("data", O_RDWR | O_CREAT, 0600);
  send_word(fd, next_random());
  require(mmap(file, MEGA * PAGE, PROT_READ, MAP_PRIVATE | MAP_FIXED, fd, 0) == file, "mmap");
  mprotect(guard, MEGA * PAGE, PROT_NONE);
  scribble(shared);
  try_writing(shared), try_writing(guard);
  sum += add_page(add_page(0, shared), file);
  munmap(shared, MEGA * PAGE), munmap(file, MEGA * PAGE);
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  enum Case which = argument(argc, argv, 2);
  if (which == NOT_WHOLE) touch_what_is_not_whole();
  if (which == NOT_PRIVATE) touch_what_is_not_private();
  Page *pages = which == HEAP ? aligned(sbrk(2 * MEGA * PAGE)) : new_megapage(MAP_PRIVATE);
  use(pages);

  int one = next_random() % MEGA;
  if (which == UNMAP_PART) munmap(&pages[one], PAGE);
  if (which == PROTECT_PART) mprotect(&pages[one], PAGE, PROT_READ), scribble(&pages[(one + 1) % MEGA]);
  if (which == UNMAP_PART || which == PROTECT_PART || which == FORK) try_writing(&pages[one]);
  for (int half = 0; which == CROWDED && half < 2; half++) scribble_all(new_pages(MEGA / 2 + 32, MAP_PRIVATE), MEGA / 2 + 32);
  if (which == CROWDED) scribble(new_megapage(MAP_PRIVATE));
  for (int round = 0; which == AGAIN && round < 2; round++) {
    munmap(pages, MEGA * PAGE);
    scribble_all(new_pages(4, MAP_PRIVATE), 4);
    use(pages = new_megapage(MAP_PRIVATE));
  }
  read_around(pages, which == UNMAP_PART ? one : -1);
  printf("sum: %u\n", sum);
  return 0;
}
