/* untold SEED PAGES: pages that are copied with no store, by MAP_POPULATE, and a file that was there at boot, both
 * after a new file has pushed everything out of memory. */
#include "files.h"

enum { FEW = 4 };

static unsigned last_words_of(const char *name) {
  int fd = open(name, O_RDONLY);
  require(fd >= 0 && lseek(fd, -64, SEEK_END) >= 0, "opening the program's own file");
  unsigned sum = 0;
  for (int i = 0; i < 16; i++) sum = sum * 31 + receive_word(fd);
  return sum;
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), fd = new_file(count);
  Page *file = map_file(fd, 0, count, MAP_SHARED);
  scribble_all(file, FEW);
  Page *copies = map_file(fd, 0, FEW, MAP_PRIVATE | MAP_POPULATE);
  for (int pass = 0; pass < 2; pass++) scribble_all(file + FEW, count - FEW);
  printf("sums: %u and %u\n", sum_all(copies, FEW), last_words_of(argv[0]));
  return 0;
}
