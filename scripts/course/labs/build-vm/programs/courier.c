/* courier SEED PAGES: sends a buffer that is larger than memory to a child, with one call of write. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), ends[2];
  Page *pages = new_pages(count, MAP_PRIVATE);
  require(pipe(ends) == 0, "pipe");

  int child = start_child();
  scribble_all(pages, count);
  if (child == 0) {
    for (int done = 0, got; done < count * PAGE; done += got) {
      require((got = read(ends[0], (char *)pages + done, count * PAGE - done)) > 0, "read");
    }
    printf("received: %u\n", sum_all(pages, count));
    return 0;
  }
  scribble_all(pages, count);
  require(write(ends[1], pages, count * PAGE) == count * PAGE && wait_for(child) == 0, "write");
  printf("sent: %u\n", sum_all(pages, count));
  return 0;
}
