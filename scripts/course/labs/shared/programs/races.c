/* races SEED FRAMES CASE: steers a shared page into an awkward place just before it is written.
 * Run it with --pageout off, so that no frame is free unless the program has freed it. */
#include "lab.h"

enum Case { ON_SWAP, ON_THE_FREE_LIST, ON_ITS_WAY_OUT, NOWHERE };
enum { ROUNDS = 4, LONGER_THAN_A_WRITE_US = 50000, SHORTER_THAN_A_WRITE_US = 100 };

static void page_out(Page *page) { require(madvise(page, PAGE, MADV_PAGEOUT) == 0, "madvise"); }

static void race(enum Case which, int frames) {
  Page *page = new_pages(4, MAP_PRIVATE), *spare = page + 1, *ballast = new_pages(frames, MAP_SHARED);
  int go[2];
  require(pipe(go) == 0, "pipe");
  /* The first page ever to be written out gets slot 0. */
  if (which == ON_SWAP) scribble(page), page_out(page);
  if (which == NOWHERE) add_page(0, page), page_out(page);
  scribble_all(ballast, frames);
  int is_in_frame = which == ON_THE_FREE_LIST || which == ON_ITS_WAY_OUT;
  if (is_in_frame) scribble(page);

  int child = start_child();
  if (child == 0) {
    spare->word[0] = receive_word(go[0]);
    receive_word(go[0]);
    _exit(add_page(0, page) % 100);
  }
  /* Lets the child get as far as the pipe, and then takes any frame that it has left free. */
  usleep(4 * LONGER_THAN_A_WRITE_US);
  spare[1].word[0] = spare[2].word[0] = 1;
  if (is_in_frame) page_out(page);
  if (which == ON_THE_FREE_LIST) usleep(LONGER_THAN_A_WRITE_US);
  /* The child is then first in line for the page's frame. */
  if (which == ON_ITS_WAY_OUT) send_word(go[1], 1), usleep(SHORTER_THAN_A_WRITE_US);
  /* A read would bring the page back first. */
  page->word[0] = 1;

  send_word(go[1], 1), send_word(go[1], 1);
  printf("the child's status: %d, the parent's sum: %u\n", wait_for(child), add_page(0, page));
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  for (int round = 0; round < ROUNDS; round++) race(argument(argc, argv, 3), argument(argc, argv, 2));
  return 0;
}
