import { describe, expect, test } from 'vitest';
import { Hart } from '../../machine/cpu/hart.ts';
import { decode } from '../../machine/encoding/decode.ts';
import { floatingPointUnit, fpuEntryFor } from '../../machine/fpu/fpu.ts';
import { randomStream } from '../../machine/random.ts';
import { linked, sectionOf } from '../userland/toolchain/samples.ts';
import { awkwardOperands, floatOperation } from './float-program.ts';
import { contextAt, smallMachine } from './tiny-kernel.ts';

const RUNS = Number(process.env.PAGELAB_RUNS ?? 36);
const [INEXACT, UNDERFLOW, OVERFLOW, DIVIDE_BY_ZERO, INVALID] = [1, 2, 4, 8, 16];

function machineWith(source) {
  const rig = smallMachine();
  rig.space.map(1, 1);
  rig.memory.write(1, 0, sectionOf(linked(`_start: ${source}; ecall`), '.text').bytes);
  return rig;
}

function contextWith(...doubles) {
  const floats = new Int32Array(65);
  new Float64Array(floats.buffer, 0, 32).set(doubles, 1);
  return { ...contextAt(0x1000), floats };
}

test.each([
  ['fadd.d f0, f1, f2', [0.1, 0.2], 0.30000000000000004, INEXACT],
  ['fadd.d f0, f1, f2, rtz', [0.1, 0.2], 0.3, INEXACT],
  ['fsrmi 4; fadd.d f0, f1, f2; fsrmi 0', [1, 2 ** -53], 1 + 2 ** -52, INEXACT],
  ['fsub.d f0, f1, f1, rdn', [1], -0, 0],
  ['fmsub.d f0, f1, f2, f3', [0.1, 10, 1], 2 ** -54, 0],
  ['fsflagsi 1; fmsub.d f0, f1, f2, f1', [Number.MAX_VALUE, 1], 0, INEXACT],
  ['fmul.d f0, f1, f1, rtz', [1e200], Number.MAX_VALUE, OVERFLOW | INEXACT],
  ['fmul.d f0, f1, f1', [1e-200], 0, UNDERFLOW | INEXACT],
  ['fmul.d f0, f1, f2', [2 ** -1022 * (1 + 2 ** -52), 1 - 2 ** -52], 2 ** -1022, INEXACT],
  ['fdiv.d f0, f1, f2', [-1, 0], -Infinity, DIVIDE_BY_ZERO],
  ['fsqrt.d f0, f1', [-1], NaN, INVALID],
  ['fmadd.d f0, f1, f2, f3', [Infinity, 0, NaN], NaN, INVALID],
  ['fcvt.wu.d a0, f1; fcvt.d.wu f0, a0', [-1], 0, INVALID],
  ['fcvt.s.d f0, f1; fcvt.d.s f0, f0', [0.1], Math.fround(0.1), INEXACT],
  ['fcvt.d.s f0, f1', [1], NaN, 0],
])('%s on %j gives %d', (source, operands, result, flags) => {
  const context = contextWith(...operands);
  expect(machineWith(source).cpu.run(context).cause).toBe('system-call');
  expect([new Float64Array(context.floats.buffer, 0, 1)[0], context.floats[64]]).toEqual([result, flags]);
});

test("the host's arithmetic gives the bits and flags of the definition", () => {
  const random = randomStream(1, 'kernel');
  const hart = new Hart();
  const fpu = floatingPointUnit(hart);
  const registers = new BigUint64Array(hart.floats.buffer, 0, 4);
  for (let run = 0; run < 400 * RUNS; run++) {
    const format = random(2);
    const [low, high] = floatOperation(random, format, Number, (n) => 10 + n);
    const word = low | (high << 16);
    const [operands, whole] = [awkwardOperands(random, format === 1), random(2 ** 32) >> random(32)];
    const fcsr = random(8) ? random(2) : random(256);
    const [quick, exact] = [fpuEntryFor(decode(word).op), 'exactly'].map((entry) => {
      registers.set([0n, ...operands]);
      hart.registers.set([0, whole], 10);
      hart.floats[64] = fcsr;
      return [fpu[entry](word), registers[0], hart.registers[10], hart.floats[64]].join();
    });
    if (quick !== exact) expect(quick, `${word >>> 0} on ${operands}, ${whole} with fcsr ${fcsr}`).toBe(exact);
  }
});

describe('a context', () => {
  test('has floating-point registers only once it uses them, and never sees those of another', () => {
    const { cpu } = machineWith('fmv.x.w a0, f1; fcvt.s.w f1, a1');
    const [first, second, integers] = [contextAt(0x1000), contextAt(0x1000), contextAt(0x1008)];
    first.registers[11] = 1;
    for (const context of [first, second, integers]) cpu.run(context);
    expect([...first.floats.subarray(2, 4)]).toEqual([0x3f800000, -1]);
    expect(second.registers[10]).toBe(0);
    expect(integers).not.toHaveProperty('floats');
  });

  test('with floats of the wrong shape is a machine check', () => {
    expect(() => machineWith('nop').cpu.run({ ...contextAt(0x1000), floats: [] })).toThrow(/Int32Array of 65/);
  });
});

test('the counters read as the instructions and cycles so far', () => {
  const { cpu, timer } = machineWith('nop; rdinstret a0; rdcycle a1; rdtime a2; rdtimeh a3; rdinstreth a4');
  timer.setAlarm(5 * 2 ** 32);
  cpu.waitForInterrupt();
  timer.setAlarm(Infinity);
  const context = contextAt(0x1000);
  cpu.run(context);
  expect([...context.registers.subarray(10, 15)]).toEqual([1, 22, 23, 5, 0]);
});

test.each(['csrw cycle, zero', 'csrs instret, a0', 'csrr a0, 0x300', 'fadd.s f0, f0, f0', 'fcvt.d.w f0, a0, dyn'])(
  '%s is illegal while frm is 5, and has no effect',
  (source) => {
    const context = contextWith();
    context.floats[64] = 5 << 5;
    const before = structuredClone(context);
    expect(machineWith(source).cpu.run(context).cause).toBe('illegal-instruction');
    expect(context).toEqual(before);
  },
);
