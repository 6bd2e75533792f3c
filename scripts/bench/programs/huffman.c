/* huffman [rounds]: builds a code for a short text, packs the text and unpacks it. Many short loops, and small calls. */
#include "guest.h"

enum { LENGTH = 600, SYMBOLS = 256, NODES = 2 * SYMBOLS };
static u8 text[LENGTH], packed[2 * LENGTH], unpacked[LENGTH], depth[SYMBOLS];
static u32 weight[NODES], code[SYMBOLS];
static short heap[SYMBOLS], parent[NODES], child[NODES][2];

__attribute__((noinline)) static void clear(void *bytes, u32 size) {
  for (u8 *at = bytes; size--;) *at++ = 0;
}

__attribute__((noinline)) static void sink(int at, int size) {
  short node = heap[at];
  for (int below; (below = 2 * at + 1) < size; at = below) {
    if (below + 1 < size && weight[heap[below + 1]] < weight[heap[below]]) below++;
    if (weight[node] <= weight[heap[below]]) break;
    heap[at] = heap[below];
  }
  heap[at] = node;
}

static int build_tree(void) {
  int size = 0, next = SYMBOLS;
  clear(weight, sizeof weight), clear(parent, sizeof parent);
  for (int i = 0; i < LENGTH; i++) weight[text[i]]++;
  for (int symbol = 0; symbol < SYMBOLS; symbol++)
    if (weight[symbol]) heap[size++] = symbol;
  for (int at = size / 2; at >= 0; at--) sink(at, size);
  for (; size > 1; next++) {
    short left = heap[0];
    heap[0] = heap[--size], sink(0, size);
    short right = heap[0];
    weight[next] = weight[left] + weight[right], parent[left] = parent[right] = next;
    child[next][0] = left, child[next][1] = right;
    heap[0] = next, sink(0, size);
  }
  return heap[0];
}

static void assign_codes(void) {
  for (int symbol = 0; symbol < SYMBOLS; symbol++) {
    code[symbol] = depth[symbol] = 0;
    for (int node = symbol; parent[node]; node = parent[node])
      code[symbol] |= (child[parent[node]][1] == node) << depth[symbol]++;
  }
}

static u32 pack(void) {
  u32 bits = 0;
  clear(packed, sizeof packed);
  for (int i = 0; i < LENGTH; i++)
    for (int bit = depth[text[i]]; bit--; bits++)
      if (code[text[i]] >> bit & 1) packed[bits / 8] |= 0x80 >> bits % 8;
  return bits;
}

static void unpack(int root) {
  for (u32 i = 0, bits = 0; i < LENGTH; i++) {
    int node = root;
    for (; node >= SYMBOLS; bits++) node = child[node][packed[bits / 8] >> (7 - bits % 8) & 1];
    unpacked[i] = node;
  }
}

int main(int argc, char **argv) {
  u32 seed = 3, sum = 0;
  for (int i = 0; i < LENGTH; i++) text[i] = ' ' + next_random(&seed) % 8 * (next_random(&seed) % 12);
  for (u32 round = argument(argc, argv, 1, 10); round > 0; round--) {
    text[round % LENGTH] ^= 1;
    int root = build_tree();
    assign_codes();
    sum += pack();
    unpack(root);
    for (int i = 0; i < LENGTH; i++)
      if (unpacked[i] != text[i]) return 1;
  }
  report("huffman", sum);
  return 0;
}
