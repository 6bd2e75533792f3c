/* meanwhile SEED FRAMES CASE: changes the world while a copy-on-write fault sleeps. Run it with --pageout off. */
#include <fcntl.h>
#include "lab.h"

enum Case { THE_OTHER_OWNER_LEAVES, THE_FILE_SHRINKS, THE_PAGE_ARRIVES };
enum { ROUNDS = 3, LONGER_THAN_A_WRITE_US = 50000 };

static int to_writer[2], to_other[2];

/* Leaves no frame free, and both processes' own pages in memory. The writer's next copy must wait for a write. */
static void write_in_full_memory(Page *page, int frames) {
  scribble_all(new_pages(frames, MAP_SHARED), frames);
  for (int turn = 0; turn < 2; turn++) {
    add_page(0, page);
    send_word(to_other[1], 0);
    receive_word(to_writer[0]);
  }
  send_word(to_other[1], 1);
  page->word[0] = 1;
}

static void wait_for_the_write(int fd) {
  while (receive_word(to_other[0]) == 0) {
    ftruncate(fd, PAGE);
    send_word(to_writer[1], 0);
  }
}

static void race(enum Case which, int frames, int fd) {
  require(ftruncate(fd, PAGE) == 0, "ftruncate");
  Page *page = which == THE_FILE_SHRINKS ? mmap(0, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE, fd, 0) : new_pages(1, MAP_PRIVATE);
  if (which != THE_FILE_SHRINKS) scribble(page);
  int child = start_child();

  if (which == THE_FILE_SHRINKS) {
    if (child == 0) write_in_full_memory(page, frames), _exit(0);
    wait_for_the_write(fd);
    ftruncate(fd, 0);
    /* The child may or may not have been too late. */
    wait_for(child);
    return;
  }
  if (child == 0) wait_for_the_write(fd), _exit(0);
  if (which == THE_OTHER_OWNER_LEAVES) {
    write_in_full_memory(page, frames);
  } else {
    madvise(page, PAGE, MADV_PAGEOUT);
    usleep(LONGER_THAN_A_WRITE_US);
    scribble_all(new_pages(frames, MAP_SHARED), frames);
    Page *spare = new_pages(2, MAP_SHARED);
    scribble_all(spare, 2);
    munmap(spare, 2 * PAGE);
    madvise(page, PAGE, MADV_WILLNEED);
    page->word[0] = 1;
    send_word(to_other[1], 1);
  }
  printf("the child's status: %d, the parent's sum: %u\n", wait_for(child), add_page(0, page));
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int fd = open("data", O_RDWR | O_CREAT, 0600);
  require(fd >= 0 && pipe(to_writer) == 0 && pipe(to_other) == 0, "pipe");
  for (int round = 0; round < ROUNDS; round++) race(argument(argc, argv, 3), argument(argc, argv, 2) + round, fd);
  puts("done");
  return 0;
}
