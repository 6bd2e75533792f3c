/* bursts SEED BURSTS PAGES STEPS: fills some new pages in a rush, then computes for a long while, again and again. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int bursts = argument(argc, argv, 2), count = argument(argc, argv, 3), steps = argument(argc, argv, 4);
  unsigned sum = 0;

  for (int burst = 0; burst < bursts; burst++) {
    Page *pages = new_pages(count, MAP_PRIVATE);
    scribble_all(pages, count);
    sum += sum_all(pages, count);
    compute(steps);
  }
  printf("sum: %u\n", sum);
  return 0;
}
