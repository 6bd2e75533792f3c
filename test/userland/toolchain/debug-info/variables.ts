// What a debugger must see in the REALS and VARIABLES samples, whichever compiler built them.
import { expect } from 'vitest';
import { formatValue } from '../../../../userland/toolchain/debug-info/format.ts';
import { Scopes } from '../../../../userland/toolchain/debug-info/scopes.ts';
import { typeName } from '../../../../userland/toolchain/debug-info/types.ts';
import { Unwinder } from '../../../../userland/toolchain/debug-info/unwind.ts';

export function expectReals({ info, registers, memory, pc }) {
  const frames = new Unwinder(info).frames(pc, registers, memory);
  expect(frames.map(({ lookupPc }) => info.symbolAt(lookupPc).name)).toEqual(['snapshot', 'fill', 'main', '_start']);
  const value = (level, name) => new Scopes(info).find(name, frames[level].lookupPc).valueIn(frames[level], memory);
  expect(['ramp', 'sum', 'step'].map((name) => formatValue(value(1, name)))).toEqual(['{4.5, 10.5, 18}', '18', '1.5']);
  expect(formatValue(value(1, 'rows').element(1))).toBe('{3, 4, 5}');
  expect(formatValue(value(2, 'grid'))).toBe('{{0, 1, 2}, {3, 4, 5}}');
  expect(typeName(value(2, 'grid').type)).toBe('int [2][3]');
  expect(formatValue(value(2, 'mixed'))).toBe('{part = 0.1, whole = -inf}');
}

export function expectVariables({ info, registers, memory, pc }, optimised = false) {
  const frames = new Unwinder(info).frames(pc, registers, memory);
  const names = frames.map(({ lookupPc }) => info.symbolAt(lookupPc).name);
  expect(names).toEqual(['snapshot', 'descend', 'descend', 'descend', 'main', '_start']);
  expect(frames.slice(1, 5).map(({ lookupPc }) => info.lineAt(lookupPc).line)).toEqual([20, 15, 15, 28]);

  const scopes = new Scopes(info);
  const value = (level, name) => scopes.find(name, frames[level].lookupPc).valueIn(frames[level], memory);
  const print = (level, name) => formatValue(value(level, name), info);
  expect(
    scopes
      .localsAt(frames[1].lookupPc)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['big', 'colour', 'depth', 'depth', 'flags']);
  expect([1, 2, 3].map((level) => print(level, 'depth'))).toEqual(['"inner"', '1', '2']);
  // gcc -O2 describes it here only as "what it was on entry", which takes more than this frame to know.
  expect(print(3, 'big')).toBe(optimised ? '<optimised out>' : '-15000000000');
  if (optimised) {
    const [entry] = new Unwinder(info).frames(info.addressOf('descend'), registers.with(11, 5).with(12, 1), memory);
    expect(formatValue(scopes.find('big', entry.pc).valueIn(entry, memory))).toBe(String(2 ** 32 + 5));
  }
  expect(print(1, 'flags')).toBe('{low = 5, negative = -3, {half = 16961, bytes = "AB"}}');
  expect(print(1, 'colour')).toBe('GREEN');
  expect(print(4, 'kept')).toBe('42');
  expect(print(4, 'grid')).toBe('{{1, 2, 3}, {4, 5, 6}}');
  expect(print(4, 'greeting')).toMatch(/^0x\w+ "hi\\n"$/);
  expect(print(4, 'head')).toMatch(/^{value = 1, next = 0x\w+ <tail>}$/);
  const tail = value(4, 'head').member('next').element(0);
  expect(formatValue(tail.member('value'))).toBe('2');
  expect(formatValue(tail.member('next').element(0).member('value'))).toBe('<cannot read memory at 0x0>');
  expect(formatValue(value(1, 'flags').member('half'))).toBe('16961');
  expect(
    ['grid', 'greeting', 'head', 'chosen'].map((name) => typeName(value(4, name).type).replace('long int', 'long')),
  ).toEqual([
    'int [2][3]',
    expect.stringMatching(/^(const )?char \*$/),
    expect.stringMatching(/^(Node|struct node)$/),
    'int (*)(int, long long)',
  ]);
  expect(scopes.find('below', frames[1].lookupPc)).toBeUndefined();
}
