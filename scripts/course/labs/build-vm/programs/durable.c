/* durable SEED PAGES WRITES ROUNDS: changes a few pages of a file through one mapping, and calls msync on another.
 * At the end it changes a page while a child's msync is writing it. A write takes the disk about 8 ms. */
#include <time.h>
#include "files.h"

static long long microseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static int microseconds_to_sync(Page *pages, int count) {
  long long before = microseconds();
  require(msync(pages, count * PAGE, MS_SYNC) == 0, "msync");
  return microseconds() - before;
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), writes = argument(argc, argv, 3), fd = new_file(count);
  Page *synced = map_file(fd, 0, count, MAP_SHARED), *written = map_file(fd, 0, count, MAP_SHARED);
  Page *anonymous = new_pages(count, MAP_SHARED);

  for (int round = argument(argc, argv, 4); round > 0; round--) {
    scribble_all(written, writes);
    printf("msync waits for the disk: %d\n", microseconds_to_sync(synced, count) > 4000);
    sum_all(written, 2 * writes);
    microseconds_to_sync(synced, count);
  }
  scribble_all(anonymous, count);
  microseconds_to_sync(anonymous, count);

  scribble(written);
  int child = start_child();
  if (child == 0) _exit(microseconds_to_sync(synced, 1) < 4000);
  /* In case fork has taken the entry away: a fault would wait for the write. */
  scribble(written);
  usleep(1000);
  long long before = microseconds();
  scribble(written);
  microseconds_to_sync(synced, 1);
  printf("it waits for the write under way, and for its own: %d\n", microseconds() - before > 12000);
  printf("status %d, sum %u\n", wait_for(child), sum_all(synced, count));
  return 0;
}
