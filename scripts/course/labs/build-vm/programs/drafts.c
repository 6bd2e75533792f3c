/* drafts SEED PAGES WRITES: reads all of a private mapping of a file, and writes to a few of its pages. */
#include "files.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), writes = argument(argc, argv, 3), fd = new_file(count);
  write_pages(fd, count);
  Page *draft = map_file(fd, 0, count, MAP_PRIVATE);

  printf("as in the file: %u\n", sum_all(draft, count));
  /* Some of these are in memory by now, and some are not. */
  scribble_all(draft, writes);
  scribble_all(draft + count - writes, writes);
  printf("changed: %u\n", sum_all(draft, count));
  require(madvise(draft, writes / 2 * PAGE, MADV_DONTNEED) == 0, "madvise");
  printf("the file: %u\n", read_pages(fd, count));
  printf("with some changes undone: %u\n", sum_all(draft, count));
  return 0;
}
