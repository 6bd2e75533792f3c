/* tlb-misses [rounds]: a radix sort and binary searches over 16 MiB, which miss a 64-entry TLB every 33 instructions. */
#include "guest.h"

enum { COUNT = 1 << 21, SEARCHES = 1 << 17 };
static u32 keys[COUNT], spare[COUNT];

static void distribute(u32 *to, const u32 *from, u32 shift) {
  static u32 starts[257];
  for (u32 digit = 0; digit <= 256; digit++) starts[digit] = 0;
  for (u32 i = 0; i < COUNT; i++) starts[(from[i] >> shift & 255) + 1]++;
  for (u32 digit = 0; digit < 256; digit++) starts[digit + 1] += starts[digit];
  for (u32 i = 0; i < COUNT; i++) to[starts[from[i] >> shift & 255]++] = from[i];
}

static u32 position(u32 key) {
  u32 low = 0, high = COUNT;
  while (low < high) {
    u32 middle = (low + high) / 2;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

int main(int argc, char **argv) {
  u32 seed = 4, sum = 0;
  for (u32 round = argument(argc, argv, 1, 1); round > 0; round--) {
    for (u32 i = 0; i < COUNT; i++) keys[i] = next_random(&seed);
    for (u32 shift = 0; shift < 32; shift += 16) distribute(spare, keys, shift), distribute(keys, spare, shift + 8);
    for (u32 i = 0; i < SEARCHES; i++) sum += position(next_random(&seed));
    sum += checksum(keys, COUNT);
  }
  report("tlb-misses", sum);
  return 0;
}
