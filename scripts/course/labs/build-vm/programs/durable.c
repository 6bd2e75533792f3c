/* durable SEED PAGES WRITES ROUNDS: changes a few pages of a file through one mapping, and calls msync on another. */
#include <time.h>
#include "files.h"

static long long microseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static int msync_waits(Page *pages, int count) {
  long long before = microseconds();
  require(msync(pages, count * PAGE, MS_SYNC) == 0, "msync");
  return microseconds() - before > 4000;
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), writes = argument(argc, argv, 3), fd = new_file(count);
  Page *synced = map_file(fd, 0, count, MAP_SHARED), *written = map_file(fd, 0, count, MAP_SHARED);

  for (int round = argument(argc, argv, 4); round > 0; round--) {
    sum_all(written, count / 2);
    scribble_all(written, writes);
    printf("msync waits for the disk: %d\n", msync_waits(synced, count));
    require(msync(synced, count * PAGE, MS_SYNC) == 0, "msync with nothing to do");
  }
  printf("sum: %u\n", sum_all(synced, count));
  return 0;
}
