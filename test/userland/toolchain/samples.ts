// What the toolchain's tests share.
import { assemble } from '../../../userland/toolchain/assembler/assemble.ts';
import { readDebugInfo } from '../../../userland/toolchain/debug-info/read.ts';
import { link } from '../../../userland/toolchain/linker/link.ts';

export const object = (text, name = 'a.s') => assemble({ name, text });
export const linked = (...texts) => link(texts.map((text, index) => object(text, `${'abc'[index]}.s`)));
export const sectionOf = (image, name) => readDebugInfo(image).elf.sections.find((section) => section.name === name);

/** Calls main, whose first call of `snapshot` prints the registers and the stack in hex and exits. */
export const SNAPSHOT = String.raw`
  .globl _start, snapshot
_start: mv tp, sp
  call main
snapshot:
  .set n, 0
  .irp r, zero,ra,sp,gp,tp,t0,t1,t2,s0,s1,a0,a1,a2,a3,a4,a5,a6,a7,s2,s3,s4,s5,s6,s7,s8,s9,s10,s11,t3,t4,t5,t6
  sw \r, 4*n-128(sp)
  .set n, n+1
  .endr
  addi s0, sp, -128
1: lbu t0, (s0)
  la a1, pair
  srli t1, t0, 4
  andi t0, t0, 15
  slli t0, t0, 8
  add t0, t0, t1
  li t1, 0x6161
  add t0, t0, t1
  sh t0, (a1)
  li a0, 1; li a2, 2; li a7, 64; ecall
  addi s0, s0, 1
  bltu s0, tp, 1b
  li a0, 0; li a7, 93; ecall
  .data
pair: .half 0
`;

/** The program as it was on entering `snapshot`, from what that printed: a letter from a to p for each half byte. */
export function stopped(image, output) {
  const info = readDebugInfo(image);
  const dump = Buffer.from(
    output.replace(/./g, (letter) => (letter.charCodeAt(0) - 97).toString(16)),
    'hex',
  );
  const registers = Array.from({ length: 32 }, (_, index) => dump.readUInt32LE(4 * index));
  const regions = [
    { address: registers[2] - 128, bytes: dump },
    ...info.elf.sections.filter(({ isLoaded }) => isLoaded),
  ];
  const memory = (at, size) => {
    const region = regions.find(({ address, bytes }) => at >= address && at + size <= address + bytes.length);
    return region?.bytes.subarray(at - region.address, at - region.address + size);
  };
  return { info, registers, memory, pc: info.addressOf('snapshot') };
}

export const REALS = `
void snapshot(const void *);
volatile int seed = 3;
struct { float part; double whole; } mixed = { 0.1f, -1 / 0. };
__attribute__((noinline)) double fill(int n, int (*rows)[n], double step) {
  float ramp[n];
  double sum = 0;
  for (int i = 0; i < n; i++) ramp[i] = sum += step * rows[1][i];
  snapshot(ramp);
  return sum * step + rows[seed][n];
}
int main(void) {
  int n = seed, grid[2][n];
  for (int i = 0; i < 2 * n; i++) grid[i / n][i % n] = i;
  return fill(n, grid, seed / 2.) + mixed.part;
}
`;

export const VARIABLES = `
void snapshot(const void *);
enum colour { RED, GREEN = 5 };
typedef struct node { int value; struct node *next; } Node;
struct flags { unsigned low : 3; int negative : 7; union { short half; char bytes[2]; }; };
Node tail = { 2, 0 }, head = { 1, &tail };
int grid[2][3] = { { 1, 2, 3 }, { 4, 5, 6 } };
const char *greeting = "hi\\n";
volatile int seed = 3;
int (*chosen)(int, long long);
__attribute__((noinline)) int descend(int depth, long long big) {
  struct flags flags = { 5, -3, { 0x4241 } };
  enum colour colour = GREEN;
  if (depth > 0) {
    int below = descend(depth - 1, big + 1);
    return below * seed + depth + (big == (long long)seed * seed);
  }
  {
    char depth[8] = "inner";
    snapshot(&flags);
    snapshot(depth);
  }
  return colour;
}
int main(void) {
  int kept = seed * 14;
  chosen = descend;
  return descend(seed - 1, -5000000000LL * seed) * kept + grid[seed][0] + head.value + *greeting;
}
`;
