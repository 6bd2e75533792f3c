// Random streams of floating-point instructions on awkward operands. They write out every result and its flags.

import { randomStream } from '../../machine/random.ts';
import * as asm from './instructions.ts';

const [ROUND, FROM, TO, FLAGS, WHOLE] = [5, 8, 9, 11, 12];
const [FFLAGS, FRM] = [1, 2];
const [OPERATIONS, RECORD_BYTES] = [24, 32];

/** Three operands, chosen so that results often cancel, tie, or lie at the edge of the range. */
export function awkwardOperands(random, isDouble) {
  const pick = (choices) => choices[random(choices.length)];
  const [fractionBits, bias] = isDouble ? [52, 1023] : [23, 127];
  const cell = new DataView(new ArrayBuffer(8));
  const box = isDouble ? 0n : 0xffffffffn << 32n;
  const valueOf = (bits) => (cell.setBigUint64(0, bits), isDouble ? cell.getFloat64(0) : cell.getFloat32(4));
  function bitsOf(value) {
    if (isDouble) cell.setFloat64(0, value);
    else cell.setFloat32(4, value);
    return cell.getBigUint64(0) | box;
  }
  const noise = () => (BigInt(random(2 ** 32)) << 32n) | BigInt(random(2 ** 32));
  const bit = () => 1n << BigInt(random(fractionBits));
  const fraction = () =>
    BigInt.asUintN(fractionBits, pick([() => 0n, noise, noise, bit, () => bit() | bit(), () => -bit(), () => bit() - 1n, () => -1n, () => 1n])()); // prettier-ignore
  const near = (exponent, by = 2) => Math.max(0, Math.min(2 * bias + 1, exponent + random(2 * by + 1) - by));
  const exponent = () =>
    random(2)
      ? near(bias, pick([1, 3, fractionBits + 2]))
      : near(pick([0, 0, 2 * bias + 1, bias + 31, bias >> 1, bias + (bias >> 1), random(2 * bias)]));
  const number = () => box | (BigInt(exponent() | (random(2) * (2 * bias + 2))) << BigInt(fractionBits)) | fraction();
  const any = () =>
    random(30) === 0 ? noise() : random(8) ? number() : bitsOf(pick([0, -0, 1, -1, 3, 0.5, -2.5, 1 / 0, -1 / 0]));
  const around = (value) => BigInt.asUintN(64, bitsOf(value) + BigInt(random(3) - 1));
  const a = any();
  const [x, leastNormal] = [valueOf(a), 2 ** (1 - bias)];
  const b = random(4) ? any() : around(pick([x, -x, leastNormal / x, x / leastNormal, 2 ** bias / x, 1 / x]));
  const product = x * valueOf(b);
  const scale = pick([1, -1, 2 ** fractionBits, 2 ** (fractionBits + 1), 2 ** -(fractionBits + 1)]);
  return [a, b, random(2) ? any() : around(product * scale)];
}

/** Any instruction of the unit. `f` and `x` choose its registers, given 0 for the result and 1 to 3 for a source. */
export function floatOperation(random, format, f, x) {
  const pick = (choices) => choices[random(choices.length)];
  const mode = pick([0, 0, 7, 7, 7, 1, 1, 2, 3, 4]);
  const op = (funct5, funct3, rd, rs1, rs2, fmt = format) => asm.rType(0x53, funct3, (funct5 << 2) | fmt, rd, rs1, rs2);
  const arithmetic = () => op(random(4), mode, f(0), f(1), f(2));
  const fused = () => asm.rType(0x43 + 4 * random(4), mode, (f(3) << 2) | format, f(0), f(1), f(2));
  return pick([
    ...[arithmetic, arithmetic, arithmetic, arithmetic, fused, fused, fused],
    () => op(0x0b, mode, f(0), f(1), 0),
    () => op(0x04, random(3), f(0), f(1), f(2)),
    () => op(0x05, random(2), f(0), f(1), f(2)),
    () => op(0x08, mode, f(0), f(1), format, 1 - format),
    () => op(0x14, random(3), x(0), f(1), f(2)),
    () => op(0x18, mode, x(0), f(1), random(2)),
    () => op(0x1a, mode, f(0), x(1), random(2)),
    () => pick([op(0x1c, 1, x(0), f(1), 0), op(0x1c, 0, x(0), f(1), 0, 0), op(0x1e, 0, f(0), x(1), 0, 0)]),
  ])();
}

export function floatProgram(seed, records) {
  const random = randomStream(seed, 'kernel');
  const format = random(2);
  const [base, input] = [0x10000, 0x11000];
  const output = input + records * RECORD_BYTES;
  const outputBytes = records * OPERATIONS * 16;
  const step = () => [
    ...(random(4) ? asm.csr(5, 0, FFLAGS, random(4) ? 0 : random(32)) : []),
    ...(random(4) ? [] : asm.csr(5, 0, FRM, random(2) * random(5))),
    ...floatOperation(random, format, (n) => (random(12) ? n : random(4)) || 0, (n) => (n ? WHOLE : WHOLE + 1)), // prettier-ignore
    ...[asm.floatStore(3, 0, TO, 0), asm.sw(WHOLE + 1, TO, 8), asm.csr(2, FLAGS, 3, 0), asm.sw(FLAGS, TO, 12)].flat(),
    ...asm.addi(TO, TO, 16),
  ];
  const body = [
    ...[1, 2, 3].flatMap((register) => asm.floatLoad(3, register, FROM, 8 * (register - 1))),
    ...[asm.lw(WHOLE, FROM, 24), asm.addi(FROM, FROM, RECORD_BYTES)].flat(),
    ...Array.from({ length: OPERATIONS }, step).flat().flat(),
  ];
  const image = new Uint8Array(output + outputBytes - base);
  const finish = [asm.li(10, 1), asm.li(11, output), asm.li(12, outputBytes), asm.li(17, 64), asm.ECALL];
  const start = [asm.li(FROM, input), asm.li(TO, output), asm.li(WHOLE + 1, 0)];
  image.set(asm.bytesOf(...start, asm.loop(ROUND, records, body), ...finish, asm.li(10, 0), asm.li(17, 94), asm.ECALL));
  const operands = new BigUint64Array(image.buffer, input - base, 4 * records);
  for (let i = 0; i < records; i++) {
    const whole = (random(2 ** 32) >> random(32)) << (random(2) * random(32));
    operands.set([...awkwardOperands(random, format === 1), BigInt(whole)], 4 * i);
  }
  return { base, entry: base, image };
}
