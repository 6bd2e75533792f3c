/* glutton SEED PAGES: twice, a child takes memory until it is killed. Then the parent uses PAGES pages. */
#include "lab.h"

enum { TOO_MANY = 4096 };

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2);
  Page *pages = new_pages(TOO_MANY, MAP_PRIVATE);

  for (int round = 0; round < 2; round++) {
    int child = start_child();
    if (child == 0) scribble_all(pages, TOO_MANY), _exit(0);
    printf("the child's status: %d\n", wait_for(child));
  }
  scribble_all(pages, count);
  printf("sum: %u\n", sum_all(pages, count));
  return 0;
}
