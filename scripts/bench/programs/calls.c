/* calls [rounds]: deep recursion, and a merge sort that compares through a pointer to a function. */
#include "guest.h"

enum { COUNT = 4096 };
typedef int (*order)(u32, u32);
static u32 values[COUNT], spare[COUNT];

static int ascending(u32 a, u32 b) { return a < b; }
static int by_low_half(u32 a, u32 b) { return (a & 0xffff) < (b & 0xffff); }

__attribute__((noipa)) static void sort(u32 *items, u32 count, order before) {
  if (count < 2) return;
  u32 half = count / 2, left = 0, right = half, out = 0;
  sort(items, half, before);
  sort(items + half, count - half, before);
  while (left < half) spare[out++] = right < count && before(items[right], items[left]) ? items[right++] : items[left++];
  while (out--) items[out] = spare[out];
}

__attribute__((noipa)) static u32 paths(u32 across, u32 down) {
  return across && down ? paths(across - 1, down) + paths(across, down - 1) : 1;
}

int main(int argc, char **argv) {
  u32 seed = 1, sum = 0;
  for (u32 round = argument(argc, argv, 1, 10); round > 0; round--) {
    for (u32 i = 0; i < COUNT; i++) values[i] = next_random(&seed);
    sort(values, COUNT, round % 2 ? ascending : by_low_half);
    sum += checksum(values, COUNT) + paths(8, 8 + round % 2);
  }
  report("calls", sum);
  return 0;
}
