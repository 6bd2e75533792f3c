/* churn SEED CHILDREN PAGES: one child after another touches pages far apart, and then exits, crashes or runs this
 * program again. Together they need many times the frames, swap slots and page tables that there are. */
#include "lab.h"

enum { SPAN = 3 * 1024 };

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int children = argument(argc, argv, 2), count = argument(argc, argv, 3);
  unsigned statuses = 0;

  for (int i = 0; i < children; i++) {
    int child = start_child();
    if (child == 0) {
      Page *pages = new_pages(SPAN, MAP_PRIVATE);
      for (int page = 0; page < count; page++) scribble(&pages[page * (SPAN / count)]);
      if (i % 3 == 1) ((Page *)0)->word[0] = 1;
      if (i % 3 == 2) execl(argv[0], argv[0], (char *)0);
      _exit(add_page(0, pages) % 100);
    }
    statuses = statuses * 101 + wait_for(child);
  }
  if (children > 0) printf("the children's statuses: %u\n", statuses);
  return 0;
}
