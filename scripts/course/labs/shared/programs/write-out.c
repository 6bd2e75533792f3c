/* write-out SEED PAGES SLEEP: has pages of a file evicted while they are being written, half of them changed again
 * meanwhile. It then sleeps for SLEEP microseconds, takes as many new frames, and reads the pages back. */
#include <fcntl.h>
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), fd = open("data", O_RDWR | O_CREAT, 0600);
  require(fd >= 0 && ftruncate(fd, count * PAGE) == 0, "making the file");
  Page *pages = mmap(0, count * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

  for (int round = 0; round < 2; round++) {
    scribble_all(pages, count);
    msync(pages, count * PAGE, MS_ASYNC);
    scribble_all(pages, count / 2);
    madvise(pages, count * PAGE, MADV_PAGEOUT);
    usleep(argument(argc, argv, 3));
    scribble_all(new_pages(count, MAP_PRIVATE), count);
    printf("sum: %u\n", sum_all(pages, count));
  }
  return 0;
}
