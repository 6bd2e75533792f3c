/* ledger SEED PAGES: changes a file with write and through two shared mappings, and looks at it in the other ways. */
#include "files.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), half = count / 2, fd = new_file(count);
  Page *whole = map_file(fd, 0, count, MAP_SHARED), *upper = map_file(fd, half, half, MAP_SHARED);

  write_pages(fd, count);
  printf("written, then loaded: %u\n", sum_all(whole, count));
  for (int i = 0; i < half; i++) add_page(0, &whole[half + i]), scribble(&upper[i]);
  require(munmap(upper, half * PAGE) == 0, "munmap");
  printf("stored, then read: %u\n", read_pages(fd, count));

  /* One call, for bytes of two pages. */
  unsigned across[2] = {next_random(), next_random()};
  require(lseek(fd, PAGE - 4, SEEK_SET) > 0 && write(fd, across, 8) == 8, "write");
  require(close(fd) == 0 && unlink("data") == 0, "unlink");
  printf("with only a mapping left: %u\n", sum_all(whole, count));
  return 0;
}
