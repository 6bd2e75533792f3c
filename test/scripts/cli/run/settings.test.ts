import fc from 'fast-check';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, UserError } from '../../../../scripts/library.ts';
import { readConfig } from '../../../../scripts/simulation/node/config-file.ts';
import { kernelOptions, machineOptions } from '../../../../scripts/simulation/configure.ts';
import { inputFromStream, rereadable } from '../../../../scripts/simulation/input.ts';
import { DEFAULT_SETTINGS, readSettings, SETTINGS } from '../../../../scripts/simulation/settings.ts';
import { scratchFolder } from '../../../support/command.ts';
import { snippet } from '../../../support/programs.ts';

const config = (text: string) => readConfig(join(scratchFolder({ 'c.json': text }), 'c.json'));

test.each([
  [{ tlb: 4, tlbRefill: 'software' }, /needs 5 entries/],
  [{ tlb: 10, tlbWays: 4 }, /cannot be divided/],
  [{ allocation: 'fair' }, /no allocation "fair"; there are global/],
  [{ allocation: 'pff:window=1' }, /pff has no parameter "window"; it has grow, shrink/],
  [{ policy: 'lur' }, /lur/],
  [{ colouring: true }, /needs a --cache/],
  [{ cache: '3k' }, /--cache: .*power of two/],
  [{ watermarks: [9, 3] }, /LOW no more than HIGH/],
  [{ inject: 'read-errors=2' }, /inject read-errors must be a probability/],
  [{ cost: { trap: 1e6 } }, /--quantum must be at least/],
  [{ frame: 8 }, /frame is not a setting/],
])('%j is refused with its cause', async (options, message) => {
  const error = await run({ programs: [snippet('')], ...options }).catch((error) => error);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(message);
});

test('spaces part the items of a list as commas do, as PowerShell passes them', () => {
  const optionsOf = (values) => {
    const settings = { ...DEFAULT_SETTINGS, ...readSettings(values, String) };
    return [settings.nice, kernelOptions(settings), machineOptions(settings)];
  };
  const lists = { nice: '0,-5', watermarks: '4, 8', cost: 'trap=9,walk-step=3', cache: '8 KB:split,64k,memory=50' };
  const spaced = Object.fromEntries(Object.entries(lists).map(([key, list]) => [key, list.replaceAll(',', ' ')]));
  expect(optionsOf(spaced)).toEqual(optionsOf(lists));
  expect(optionsOf(spaced)[2].cache).toMatchObject({ levels: { length: 2 }, memoryCycles: 50 });
});

test('a config file takes values as JSON or as they are typed on the command line', () => {
  const typed = config('{"version": 1, "pageout": "off", "max-instructions": "1e9", "inject": "reorder,slow-disk=5"}');
  expect(typed).toEqual({ pageout: false, maxInstructions: 1e9, inject: { reorder: true, slowDisk: 5 } });
  expect(config(JSON.stringify(typed))).toEqual(typed);
});

test.each([
  ['{\n "frames": 8,\n}', /c.json:3:1: not valid JSON/],
  ['{\n “frames”: 8 }', /c.json:2:2: .*typographic quote/],
  ['[]', /should hold an object/],
  ['{"version": 2}', /file's version is 2/],
  ['{"frames": "many"}', /c.json: "frames" must be a whole number/],
])('the config file %j is refused with the place and the cause', (text, message) => {
  expect(() => config(text)).toThrow(message);
});

test('any value for any setting is accepted or refused in words', () => {
  const value = fc.oneof(
    fc.jsonValue(),
    fc.constantFrom('1,2', 'a=b', '=', ':', 'pff:grow', '__proto__=1', 'constructor'),
  );
  const property = fc.property(fc.constantFrom(...Object.keys(SETTINGS), '__proto__'), value, (key, given) => {
    try {
      const settings = { ...DEFAULT_SETTINGS, ...readSettings({ [key]: given }, String) };
      expect(machineOptions(settings).frames).toBeGreaterThanOrEqual(4);
      expect(kernelOptions(settings).quantum).toBeGreaterThanOrEqual(10_000);
    } catch (error) {
      expect(error).toBeInstanceOf(UserError);
      expect(error.message).not.toMatch(/is not a function|Cannot read/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

async function pieces(source, ...counts: number[]) {
  const texts = [];
  for (const count of counts) texts.push(Buffer.from(await source(count)).toString());
  return texts;
}
const stream = (isTTY: boolean, ...chunks: string[]) =>
  inputFromStream(() => ({
    isTTY,
    [Symbol.asyncIterator]: async function* () {
      yield* chunks.map((chunk) => Buffer.from(chunk));
    },
  }));

test('what a program reads does not depend on how a pipe cuts its input, and a terminal gives lines', async () => {
  expect(await pieces(stream(false, 'a', 'b\nc', 'de\n'), 4, 9, 9)).toEqual(['ab\nc', 'de\n', '']);
  expect(await pieces(stream(true, 'ab\ncd\n'), 9, 2, 9, 9)).toEqual(['ab\n', 'cd', '\n', '']);
});

test('input can be read a second time, in other pieces', async () => {
  const tape = rereadable(stream(false, 'abc', 'def'), () => false);
  expect(await pieces(tape.fromStart(), 2, 2)).toEqual(['ab', 'cd']);
  expect(await pieces(tape.fromStart(), 5, 5, 5)).toEqual(['abcde', 'f', '']);
});
