/* hot-cold SEED HOT COLD STEPS [PHASES]: every step uses all the hot pages, and the next cold one. Each phase has hot
 * pages of its own. A good policy keeps the hot pages, and lets them go when their phase is over. */
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int hot = argument(argc, argv, 2), cold = argument(argc, argv, 3), steps = argument(argc, argv, 4);
  int phases = argc > 5 ? argument(argc, argv, 5) : 1;
  Page *hot_pages = new_pages(hot * phases, MAP_PRIVATE), *cold_pages = new_pages(cold, MAP_PRIVATE);
  unsigned sum = 0;

  for (int step = 0; step < steps * phases; step++) {
    Page *now_hot = &hot_pages[step / steps * hot];
    if (step % steps == 0) scribble_all(now_hot, hot);
    sum += sum_all(now_hot, hot);
    if (step < cold) scribble(&cold_pages[step]);
    sum = add_page(sum, &cold_pages[step % cold]);
  }
  printf("sum: %u\n", sum);
  return 0;
}
