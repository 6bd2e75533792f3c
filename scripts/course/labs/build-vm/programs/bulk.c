/* bulk SEED PAGES: writes more pages than there are frames to a file in one call, and reads them back in another. */
#include "files.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), fd = new_file(count);
  Page *from = new_pages(count, MAP_PRIVATE), *to = new_pages(count, MAP_PRIVATE);
  scribble_all(from, count);
  require(write(fd, from, count * PAGE) == count * PAGE, "write");
  require(lseek(fd, 0, SEEK_SET) == 0 && read(fd, to, count * PAGE) == count * PAGE, "read");
  printf("sum: %u\n", sum_all(to, count));
  return 0;
}
