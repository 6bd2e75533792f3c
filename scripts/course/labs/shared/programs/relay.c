/* relay SEED SHARED OWN ROUNDS BUSY: three processes map the same pages. In each round all of them read those pages,
 * one of them writes, and then that one walks over pages of its own, which pushes others out of memory.
 * With BUSY 1 it goes on reading the shared pages as it walks, so that they deserve to stay. */
#include "lab.h"

enum { MEMBERS = 3, READ = 0, WRITE = 1, LEAVE = 2 };

static Page *shared, *own;
static int shared_count, own_count, busy;

static unsigned obey(unsigned order) {
  unsigned sum = sum_all(shared, shared_count);
  if (order != WRITE) return sum;
  scribble_all(shared, shared_count);
  for (int i = 0; i < own_count; i++) {
    sum = add_page(sum, &own[i]);
    if (busy) sum += sum_all(shared, shared_count);
  }
  return sum;
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  shared_count = argument(argc, argv, 2);
  own_count = argument(argc, argv, 3);
  busy = argument(argc, argv, 5);
  shared = new_pages(shared_count, MAP_SHARED);
  own = new_pages(own_count, MAP_PRIVATE);
  int rounds = argument(argc, argv, 4), pids[MEMBERS], orders[MEMBERS][2], answers[2];
  require(pipe(answers) == 0, "pipe");

  for (int member = 0; member < MEMBERS; member++) {
    require(pipe(orders[member]) == 0, "pipe");
    if ((pids[member] = start_child()) != 0) continue;
    for (unsigned order; (order = receive_word(orders[member][0])) != LEAVE;) send_word(answers[1], obey(order));
    _exit(0);
  }

  unsigned sum = 0;
  for (int round = 0; round < rounds; round++) {
    for (int turn = 0; turn <= MEMBERS; turn++) {
      send_word(orders[turn < MEMBERS ? turn : round % MEMBERS][1], turn < MEMBERS ? READ : WRITE);
      sum = sum * 31 + receive_word(answers[0]);
    }
  }
  for (int member = 0; member < MEMBERS; member++) {
    send_word(orders[member][1], LEAVE);
    require(wait_for(pids[member]) == 0, "a member");
  }
  printf("the members' sums: %u\nthe shared pages: %u\n", sum, sum_all(shared, shared_count));
  return 0;
}
