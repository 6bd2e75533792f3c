import fc from 'fast-check';
import { expect, test } from 'vitest';
import { floatValue, nearestFloat, parseFloatBits } from '../../../userland/toolchain/floating.ts';

const parsed = (text: string, size) => floatValue(parseFloatBits(text, size), size);

test('a decimal double is what JavaScript makes of it', () => {
  const text = fc
    .tuple(fc.bigInt(0n, 10n ** 19n), fc.integer({ min: -345, max: 310 }))
    .map(([digits, exponent]) => `${digits}e${exponent}`);
  fc.assert(
    fc.property(text, (each) => parsed(each, 8) === Number(each)),
    { seed: 1, numRuns: 2000, unbiased: true },
  );
});

test('a float is rounded once, and a tie goes to even', () => {
  const tie = '1.000000059604644775390625';
  expect([tie, `${tie}0001`, '0x1.000003p0', '0x1p-150', '0x1.1p-150'].map((text) => parsed(text, 4))).toEqual([
    1,
    1 + 2 ** -23,
    1 + 2 ** -22,
    0,
    2 ** -149,
  ]);
  expect(floatValue(nearestFloat(-(2n ** 62n + 2n ** 38n + 1n), 1n, 4), 4)).toBe(-(2 ** 62 + 2 ** 39));
});

test('any exponent is answered at once, and what is no number is refused', () => {
  expect(['1e999999999999', '1e-999999999999', `0.${'0'.repeat(2000)}1e2001`].map((text) => parsed(text, 8))).toEqual([
    Infinity,
    0,
    1,
  ]);
  for (const text of ['.', '1e', '0x1.8', '0xp1', '1.2.3']) expect(parseFloatBits(text, 8)).toBeUndefined();
});
