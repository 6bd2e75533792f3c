/* recycle SEED PAGES ROUNDS: maps, fills and unmaps memory again and again, so that frames and slots are reused. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), rounds = argument(argc, argv, 3);

  for (int round = 1; round <= rounds; round++) {
    Page *pages = new_pages(count, MAP_PRIVATE);
    unsigned fresh = sum_all(pages, count);
    scribble_all(pages, count);
    printf("round %d: %u when fresh, %u when filled\n", round, fresh, sum_all(pages, count));
    require(munmap(pages, count * PAGE) == 0, "munmap");
  }
  return 0;
}
