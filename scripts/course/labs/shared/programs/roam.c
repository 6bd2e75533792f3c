/* roam SEED PAGES STEPS [PAGES STEPS]...: in each phase, touches random pages among the first PAGES of an array. */
#include "lab.h"

enum { MOST_PAGES = 1024 };

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  Page *pages = new_pages(MOST_PAGES, MAP_PRIVATE);
  unsigned sum = 0;

  for (int phase = 2; phase + 1 < argc; phase += 2) {
    int count = argument(argc, argv, phase);
    for (int steps = argument(argc, argv, phase + 1); steps > 0; steps--) {
      Page *page = &pages[next_random() % count];
      sum = sum * 31 + page->word[0];
      page->word[0] += steps;
    }
  }
  printf("sum: %u\n", sum);
  return 0;
}
