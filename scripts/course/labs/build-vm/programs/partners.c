/* partners SEED PAGES PASSES ROUNDS: two processes each sweep over pages of their own, and then settle down to a few.
 * Then they hand a token to and fro through shared memory, which goes quickly only if both may run. */
#include <sched.h>
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), passes = argument(argc, argv, 3), rounds = argument(argc, argv, 4), ready[2][2];
  Page *token = new_pages(1, MAP_SHARED), *own = new_pages(count, MAP_PRIVATE);
  require(pipe(ready[0]) == 0 && pipe(ready[1]) == 0, "pipe");
  int child = start_child(), self = child == 0;

  while (passes-- > 0) scribble_all(own, count);
  unsigned sum = sum_all(own, count);
  compute(15000);
  send_word(ready[self][1], 0);
  receive_word(ready[!self][0]);

  for (int round = 0; round < rounds; round++) {
    while (token->word[0] % 2 != self) sched_yield();
    token->word[0]++;
  }
  printf("sum: %u\n", sum);
  return child == 0 ? 0 : wait_for(child);
}
