/* bytes [rounds]: text handled a byte at a time: counted, searched, copied, checksummed and compared. */
#include "guest.h"

enum { SIZE = 32768, LINE = 200 };
static u8 text[SIZE + 1], copy[SIZE + 1], row[LINE + 1];
static u32 crc_table[256];

static u32 crc(const u8 *at) {
  u32 sum = ~0u;
  while (*at) sum = crc_table[(sum ^ *at++) & 255] ^ sum >> 8;
  return ~sum;
}

static u32 occurrences(const u8 *at, const u8 *pattern, u32 length) {
  u32 found = 0;
  for (; *at; at++) {
    u32 i = 0;
    while (i < length && at[i] == pattern[i]) i++;
    found += i == length;
  }
  return found;
}

static u32 capitalise(u8 *to, const u8 *from) {
  u32 words = 0;
  for (u8 previous = ' '; *from; previous = *from++) {
    u32 starts = previous == ' ' && *from != ' ';
    *to++ = *from - 32 * starts, words += starts;
  }
  return words;
}

static u32 edit_distance(const u8 *a, const u8 *b) {
  for (u32 j = 0; j <= LINE; j++) row[j] = j;
  for (u32 i = 0; i < LINE; i++) {
    u32 diagonal = row[0]++;
    for (u32 j = 1; j <= LINE; j++) {
      u32 best = diagonal + (a[i] != b[j - 1]);
      diagonal = row[j];
      if (diagonal + 1 < best) best = diagonal + 1;
      if (row[j - 1] + 1u < best) best = row[j - 1] + 1;
      row[j] = best;
    }
  }
  return row[LINE];
}

int main(int argc, char **argv) {
  u32 seed = 3, sum = 0;
  for (u32 i = 0; i < 256; i++) {
    crc_table[i] = i;
    for (u32 bit = 0; bit < 8; bit++) crc_table[i] = crc_table[i] >> 1 ^ (crc_table[i] & 1 ? 0xedb88320 : 0);
  }
  for (u32 i = 0; i < SIZE; i++) text[i] = next_random(&seed) % 6 ? 'a' + next_random(&seed) % 26 : ' ';
  for (u32 round = argument(argc, argv, 1, 10); round > 0; round--) {
    const u8 *line = text + next_random(&seed) % (SIZE - LINE);
    sum = sum * 31 + capitalise(copy, text);
    sum += crc(copy) + occurrences(text, line, 3) + edit_distance(line, copy);
  }
  report("bytes", sum);
  return 0;
}
