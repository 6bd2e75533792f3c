/* trespass SEED: children touch pages that they may no longer touch, on both sides of a 4 MiB boundary. */
#include "lab.h"

enum { PAGES_PER_TABLE = 1024, COUNT = 6 };
enum Trespass { WRITE_READ_ONLY, READ_UNMAPPED, READ_NEIGHBOURS };

static int attempt(Page *pages, enum Trespass kind, int index) {
  int pid = start_child();
  if (pid != 0) return wait_for(pid);

  scribble_all(pages, COUNT);
  if (kind == WRITE_READ_ONLY) {
    mprotect(&pages[1], (COUNT - 2) * PAGE, PROT_READ);
    /* After a read the TLB holds the page; without one, the write is a TLB miss. */
    if (index % 2 == 0) add_page(0, &pages[index]);
    pages[index].word[0] = 1;
  } else {
    munmap(&pages[1], (COUNT - 2) * PAGE);
    if (kind == READ_UNMAPPED) add_page(0, &pages[index]);
  }
  _exit(add_page(add_page(0, &pages[0]), &pages[COUNT - 1]) % 100);
}

/* `edge` is the first page of its leaf table, and the table below does not exist yet. The auditor judges each step. */
static void protect_awkward_ranges(Page *edge) {
  scribble_all(edge, 2);
  mprotect(edge - 10, 20 * PAGE, PROT_READ);
  mprotect(edge, PAGE, PROT_READ | PROT_WRITE);
  mprotect(edge - 10, 20 * PAGE, PROT_READ | PROT_WRITE);
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  Page *all = new_pages(3 * PAGES_PER_TABLE, MAP_PRIVATE);
  Page *pages = all + 2 * PAGES_PER_TABLE - (unsigned)all / PAGE % PAGES_PER_TABLE - COUNT / 2;
  protect_awkward_ranges(pages + COUNT / 2);
  munmap(all, (pages - all) * PAGE);
  munmap(pages + COUNT, (all + 3 * PAGES_PER_TABLE - (pages + COUNT)) * PAGE);
  scribble_all(pages, COUNT);

  for (int index = COUNT / 2 - 1; index <= COUNT / 2; index++) {
    int writing = attempt(pages, WRITE_READ_ONLY, index), reading = attempt(pages, READ_UNMAPPED, index);
    printf("page %d: status %d for a write when read-only, %d for a read when unmapped\n", index, writing, reading);
  }
  printf("status %d for the pages beside the hole\n", attempt(pages, READ_NEIGHBOURS, 0));
  printf("sum: %u\n", sum_all(pages, COUNT));
  return 0;
}
