import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compress, compressedFormOf } from '../../../machine/encoding/compressed.ts';
import { decode } from '../../../machine/encoding/decode.ts';
import { encode } from '../../../machine/encoding/encode.ts';
import { FIXED_BITS, hasRoundingMode } from '../../../machine/encoding/formats.ts';
import { INSTRUCTIONS } from '../../../machine/encoding/instructions.ts';

test('immediates come out ready to use', () => {
  expect(decode(0xfe010113)).toEqual({ op: 'addi', rd: 2, rs1: 2, rs2: 0, rs3: 0, imm: -32, length: 4 });
  expect(decode(0xfcdff0ef)).toEqual({ op: 'jal', rd: 1, rs1: 0, rs2: 0, rs3: 0, imm: -52, length: 4 });
  expect(decode(0x80000537)).toMatchObject({ op: 'lui', rd: 10, imm: -(2 ** 31) });
});

test('a compressed instruction is its base instruction, whatever follows it', () => {
  expect(decode(0xdead8082)).toEqual({ op: 'jalr', rd: 0, rs1: 1, rs2: 0, rs3: 0, imm: 0, length: 2 });
});

test('reserved encodings are illegal, and hints are not', () => {
  for (const word of [0x0000, 0x8002, 0x4002, 0x6101, 0x1082, 0xffffffff, 0x02001013, 0x00005053, 0x30200073])
    expect(decode(word).op).toBe('illegal');
  for (const word of [0x0005, 0x4001, 0x8006, 0x0082]) expect(decode(word).op).not.toBe('illegal');
});

test('encoding undoes decoding for any operands', () => {
  const rows = Object.entries(INSTRUCTIONS).filter(([, { format }]) => format !== 'fence');
  const property = fc.property(fc.constantFrom(...rows), fc.integer(), ([op, { format, bits }], noise) => {
    const word = (bits | (noise & ~FIXED_BITS[format])) >>> 0;
    if (hasRoundingMode(format) && [5, 6].includes((word >> 12) & 7)) return decode(word).op === 'illegal';
    return decode(word).op === op && encode(op, decode(word)) === word;
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('compressing undoes decoding for every legal halfword', () => {
  const legal = Array.from({ length: 0x10000 }, (_, half) => half).filter(
    (half) => (half & 3) !== 3 && decode(half).op !== 'illegal',
  );
  expect(legal.length).toBeGreaterThan(25_000);
  const changed = legal.filter((half) => {
    const { rd, rs1, rs2, imm } = decode(half);
    return compress(compressedFormOf(half), rd, rs1, rs2, imm) !== half;
  });
  expect(changed).toEqual([]);
});
