/* sweep SEED PAGES WRITING READING [STEPS]: passes over an array, first writing and then only reading, with some
 * steps of computing after each page. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), writing = argument(argc, argv, 3), reading = argument(argc, argv, 4);
  int steps = argument(argc, argv, 5);
  Page *pages = new_pages(count, MAP_PRIVATE);
  unsigned sum = 0;

  for (int pass = 0; pass < writing + reading; pass++) {
    for (int i = 0; i < count; i++) {
      sum = add_page(sum, &pages[i]);
      if (pass < writing) scribble(&pages[i]);
      compute(steps);
    }
  }
  printf("sum: %u\n", sum);
  return 0;
}
