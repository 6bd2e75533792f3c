/* pictures [rounds]: decodes blocks much as JPEG does, and scores the masks of a 2D bar code. Dozens of small functions. */
#include "guest.h"

#define SMALL __attribute__((noinline)) static
enum { STREAM = 2048, SIDE = 29 };
static u8 stream[STREAM], pixels[3][64], colours[64][3], modules[SIDE][4], masked[SIDE][4], logs[256], powers[256];
static short block[64];
static u32 taken, buffer, buffered;

SMALL u32 next_byte(void) { return stream[taken++ % STREAM]; }
SMALL u32 next_bits(u32 count) {
  while (buffered < count) buffer = buffer << 8 | next_byte(), buffered += 8;
  return buffer >> (buffered -= count) & ((1u << count) - 1);
}
SMALL u32 next_symbol(void) {
  u32 length = 1, value = next_bits(1);
  while (length < 7 && value >= (1u << length) * length / 7) value = value << 1 | next_bits(1), length++;
  return value * 37 + length;
}
SMALL int with_sign(int value, u32 size) { return value < 1 << (size - 1) ? value - (1 << size) + 1 : value; }
SMALL u8 clamp(int value) { return value < 0 ? 0 : value > 255 ? 255 : value; }
SMALL short scale(short value, int by) { return (value * by + 128) >> 8; }

SMALL void read_block(void) {
  for (int i = 0; i < 64; i++) block[i] = 0;
  for (int at = 0; at < 64; at++) {
    u32 symbol = next_symbol(), size = symbol % 7;
    if (size == 0 && symbol & 8) break;
    at += symbol >> 4 & 3;
    if (size && at < 64) block[at * 9 % 64] = with_sign(next_bits(size), size) * (at / 8 + 2);
  }
}

#define BUTTERFLIES(s, step, PUT)                                                                  \
  short a = s[0] + s[4 * step], b = s[0] - s[4 * step], c = s[2 * step] + s[6 * step];             \
  short d = scale(s[2 * step] - s[6 * step], 362) - c, e = s[step] + s[7 * step];                  \
  short f = s[step] - s[7 * step], g = s[5 * step] + s[3 * step], h = s[5 * step] - s[3 * step];   \
  short m = scale(f + h, 473), n = m - scale(h, 669) - e - g, o = scale(e - g, 362) - n;           \
  short p = scale(f, 277) - m + o;                                                                 \
  PUT(0, a + c + e + g), PUT(7, a + c - e - g), PUT(1, b + d + n), PUT(6, b + d - n);              \
  PUT(2, b - d + o), PUT(5, b - d - o), PUT(4, a - c + p), PUT(3, a - c - p);
#define IN_ROW(i, value) row[i] = value
#define IN_COLUMN(i, value) out[8 * i] = clamp(((value) >> 3) + 128)

SMALL void transform_row(short *row) { BUTTERFLIES(row, 1, IN_ROW) }
SMALL void transform_column(const short *column, u8 *out) { BUTTERFLIES(column, 8, IN_COLUMN) }

SMALL u32 decode_picture(void) {
  for (int plane = 0; plane < 3; plane++) {
    read_block();
    for (int i = 0; i < 8; i++) transform_row(block + 8 * i);
    for (int i = 0; i < 8; i++) transform_column(block + i, pixels[plane] + i);
  }
  u32 sum = 0;
  for (int i = 0; i < 64; i++) {
    int y = pixels[0][i], blue = pixels[1][i] - 128, red = pixels[2][i] - 128;
    colours[i][0] = clamp(y + scale(red, 359)), colours[i][2] = clamp(y + scale(blue, 454));
    colours[i][1] = clamp(y - scale(blue, 88) - scale(red, 183));
    sum = sum * 3 + colours[i][i % 3];
  }
  return sum;
}

SMALL u32 is_dark(u32 x, u32 y) { return masked[y][x / 8] >> x % 8 & 1; }
SMALL u32 is_fixed(u32 x, u32 y) { return x == 6 || y == 6 || (x < 9 && (y < 9 || y > SIDE - 9)) || (y < 9 && x > SIDE - 9); }
SMALL u8 times(u8 a, u8 b) { return a && b ? powers[(logs[a] + logs[b]) % 255] : 0; }

SMALL void add_check_bytes(u8 *bytes, u32 count, u32 checks) {
  for (u32 i = 0; i + checks < count; i++)
    for (u32 j = 1; j <= checks; j++) bytes[i + j] ^= times(bytes[i], powers[3 * j]);
}

#define MASK(number, condition)                                     \
  case number:                                                      \
    for (u32 y = 0; y < SIDE; y++)                                  \
      for (u32 x = 0; x < SIDE; x++)                                \
        if (!(condition) && !is_fixed(x, y)) masked[y][x / 8] ^= 1 << x % 8; \
    break;

SMALL void apply_mask(int number) {
  for (int i = 0; i < SIDE * 4; i++) masked[i / 4][i % 4] = modules[i / 4][i % 4];
  switch (number) {
    MASK(0, (x + y) % 2) MASK(1, y % 2) MASK(2, x % 3) MASK(3, (x + y) % 3) MASK(4, (y / 2 + x / 3) % 2)
    MASK(5, x * y % 2 + x * y % 3) MASK(6, (x * y + x * y % 3) % 2) MASK(7, (x + y + x * y % 3) % 2)
  }
}

SMALL u32 runs_penalty(const u8 *runs, u32 count) {
  u32 penalty = 0;
  for (u32 i = 0; i < count; i++) {
    if (runs[i] >= 5) penalty += runs[i] - 2;
    if (i >= 2 && i + 2 < count && runs[i] == 3 * runs[i - 1] && runs[i - 2] == runs[i + 2]) penalty += 40;
  }
  return penalty;
}

SMALL u32 penalty(void) {
  u32 total = 0;
  for (u32 y = 0; y + 1 < SIDE; y++)
    for (u32 x = 0, here; x + 1 < SIDE; x++)
      if ((here = is_dark(x, y)) == is_dark(x + 1, y) && here == is_dark(x, y + 1) && here == is_dark(x + 1, y + 1)) total += 3;
  for (u32 line = 0; line < 2 * SIDE; line++) {
    u8 runs[SIDE + 1];
    u32 count = 0, colour = 2;
    for (u32 at = 0; at < SIDE; at++) {
      u32 here = line < SIDE ? is_dark(at, line) : is_dark(line - SIDE, at);
      if (here == colour) runs[count - 1]++;
      else runs[count++] = 1, colour = here;
    }
    total += runs_penalty(runs, count);
  }
  return total;
}

int main(int argc, char **argv) {
  u32 seed = 8, sum = 0;
  for (int i = 0; i < STREAM; i++) stream[i] = next_random(&seed);
  for (u32 i = 0, x = 1; i < 255; i++, x = x << 1 ^ (x & 0x80 ? 0x11d : 0)) powers[i] = x, logs[x] = i;
  for (u32 round = argument(argc, argv, 1, 10); round > 0; round--) {
    taken = round % 4;
    for (int i = 0; i < 30; i++) sum += decode_picture();
    for (int i = 0; i < SIDE * 4; i++) modules[i / 4][i % 4] = stream[i];
    add_check_bytes((u8 *)modules, sizeof modules, 20);
    for (int mask = 0; mask < 8; mask++) apply_mask(mask), sum += penalty();
  }
  report("pictures", sum);
  return 0;
}
