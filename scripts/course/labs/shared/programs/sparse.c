/* sparse SEED PAGES MEBIBYTES: touches a few pages, far apart, of a large mapping. */
#include "lab.h"

int main(int argc, char **argv) {
  int seed = argument(argc, argv, 1), touched = argument(argc, argv, 2), size = argument(argc, argv, 3) * 256;
  Page *pages = new_pages(size, MAP_PRIVATE);
  int stride = size / touched;
  unsigned sum = 0;

  /* Each pass visits the same pages. */
  for (int pass = 0; pass < 2; pass++) {
    seed_with(seed);
    for (int i = 0; i < touched; i++) {
      Page *page = &pages[i * stride + next_random() % stride];
      sum = add_page(sum, page);
      scribble(page);
    }
    printf("sum before pass %d: %u\n", pass + 1, sum);
  }
  return 0;
}
