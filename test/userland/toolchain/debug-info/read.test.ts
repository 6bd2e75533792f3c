import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildExecutable } from '../../../../scripts/cc/node/build.ts';
import { run } from '../../../../scripts/library.ts';
import { formatValue } from '../../../../userland/toolchain/debug-info/format.ts';
import { readDebugInfo } from '../../../../userland/toolchain/debug-info/read.ts';
import { Scopes } from '../../../../userland/toolchain/debug-info/scopes.ts';
import { typeName } from '../../../../userland/toolchain/debug-info/types.ts';
import { Unwinder } from '../../../../userland/toolchain/debug-info/unwind.ts';
import { linked, REALS, SNAPSHOT, stopped, VARIABLES } from '../samples.ts';
import { expectReals, expectVariables } from './variables.ts';

const compiled = (text = VARIABLES) =>
  buildExecutable([
    { name: 'main.c', text },
    { name: 'start.s', text: SNAPSHOT },
  ]);

test("assembly has its own lines, and a macro's code belongs to the line that uses it", () => {
  const info = readDebugInfo(linked('.macro two\nnop\nnop\n.endm\n_start: nop\n\ntwo\nnext: ret'));
  const start = info.addressOf('_start');
  expect([0, 4, 8, 12, 16].map((offset) => info.lineAt(start + offset)?.line)).toEqual([5, 7, 7, 8, undefined]);
  expect(info.symbolAt(start + 8)).toMatchObject({ name: '_start', offset: 8 });
  expect(info.symbolAt(start + 16)).toBeUndefined();
  expect(info.addressesOfLine('a.s', 6)).toEqual([start + 4]);
  expect(info.addressesOfLine('.s', 6)).toEqual([]);
});

test('.loc gives the lines, and a file is found by the end of its path', () => {
  const info = readDebugInfo(linked('.file 1 "src/x.c"\n_start:\n.loc 1 900 7\nnop\n.loc 1 2\nnop'));
  expect(info.lineAt(info.addressOf('_start'))).toMatchObject({ file: 'src/x.c', line: 900, column: 7 });
  expect(info.addressesOfLine('x.c', 2)).toEqual([info.addressOf('_start') + 4]);
});

test("the variables and callers of our own compiler's code are found", async () => {
  const image = compiled();
  expectVariables(stopped(image, (await run({ programs: [{ name: 'sample', image }] })).stdout));
});

test('floats and variable-length arrays are found, in callers too', async () => {
  const image = compiled(REALS);
  expectReals(stopped(image, (await run({ programs: [{ name: 'sample', image }] })).stdout));
});

test('a double is found in its floating register', () => {
  const info = readDebugInfo(compiled(REALS));
  const pc = info.addressesOfLine('main.c', 9)[0];
  const floats = new BigUint64Array(new Float64Array(32).fill(2.5).buffer);
  const [frame] = new Unwinder(info).frames(pc, Array(32).fill(0), () => undefined, 1, floats);
  expect(formatValue(new Scopes(info).find('sum', pc).valueIn(frame, () => undefined))).toBe('2.5');
});

test('a damaged file only knows less', () => {
  const image = compiled();
  const pc = readDebugInfo(image).addressesOfLine('main.c', 20)[0];
  const debugStart = readDebugInfo(image).elf.sections.find(({ name }) => name.startsWith('.debug')).bytes.byteOffset;
  const memory = (_, size) => new Uint8Array(size).fill(65);
  function describe(bytes) {
    const info = readDebugInfo(bytes);
    const [frame] = new Unwinder(info).frames(pc, Array(32).fill(0x8000), memory);
    const scopes = new Scopes(info);
    const variables = [...scopes.localsAt(pc), scopes.find('head', pc), scopes.find('grid', pc)].filter(Boolean);
    const printed = variables.map((each) => typeName(each.type) + formatValue(each.valueIn(frame, memory), info));
    return [info.lineAt(pc), info.symbolAt(pc), ...printed].filter(Boolean).length;
  }
  expect(describe(image)).toBe(9);
  expect([0, 20, 60, image.length - 100].map((length) => describe(image.subarray(0, length)))).toEqual([0, 0, 0, 0]);
  const change = fc.tuple(fc.integer({ min: debugStart, max: image.length - 1 }), fc.nat(255));
  const survives = fc.property(fc.array(change, { minLength: 1, maxLength: 6 }), (changes) => {
    const bytes = image.slice();
    for (const [at, byte] of changes) bytes[at] = byte;
    describe(bytes);
  });
  fc.assert(survives, { seed: 1, numRuns: 500, unbiased: true });
});
