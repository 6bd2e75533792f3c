/* aliases SEED PAGES OWN ROUNDS: one process maps a file twice, writes through each mapping in turn, and between
 * times walks over pages of its own. At the end it unmaps one, and goes on with the other. */
#include <fcntl.h>
#include "lab.h"

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  int count = argument(argc, argv, 2), own_count = argument(argc, argv, 3), rounds = argument(argc, argv, 4);
  int fd = open("data", O_RDWR | O_CREAT, 0600);
  require(fd >= 0 && ftruncate(fd, count * PAGE) == 0, "making the file");
  Page *views[2], *own = new_pages(own_count, MAP_PRIVATE);
  for (int i = 0; i < 2; i++) views[i] = mmap(0, count * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  unsigned sum = 0;

  for (int round = 0; round < rounds; round++) {
    sum = sum * 31 + sum_all(views[0], count) + sum_all(views[1], count);
    scribble_all(views[round % 2], count);
    require(msync(views[0], count * PAGE, MS_SYNC) == 0, "msync");
    scribble_all(views[round % 2], count / 2);
    if (round == rounds - 1) munmap(views[0], count * PAGE);
    sum += sum_all(own, own_count);
  }
  printf("sums: %u and %u\n", sum, sum_all(views[1], count));
  return 0;
}
