import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { columns, duration, printable } from '../../../scripts/common/text.ts';
import { checkOutputs, OutputFile, writeWhole } from '../../../scripts/common/node/output-file.ts';
import { scratchFolder } from '../../support/command.ts';

test('the old file stays whole until the new one is committed', () => {
  const folder = scratchFolder({ result: 'old' });
  const path = join(folder, 'result');
  for (const [finish, expected] of [
    ['discard', 'old'],
    ['commit', 'new'.repeat(50_000)],
  ]) {
    const file = new OutputFile(path);
    file.write('new'.repeat(50_000));
    expect(readFileSync(path, 'utf8')).toBe('old');
    file[finish]();
    expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual([expected, ['result']]);
  }
});

test.skipIf(!existsSync('/dev/full'))('a full disk is named as the cause', () => {
  expect(() => writeWhole('/dev/full', 'text')).toThrow('cannot write /dev/full: the disk is full');
});

test('an output may be neither an input nor another output, however its path is spelt', () => {
  const folder = scratchFolder({ 'a.c': '' });
  expect(() => checkOutputs([`${folder}/./a.c`], [join(folder, 'a.c')])).toThrow('also an input');
  expect(() => checkOutputs([join(folder, 'x'), `${folder}//x`], [])).toThrow('also another output');
});

test("a user's text cannot steer the terminal or break a table", () => {
  expect(printable('é\x1b[2J\x9b\n')).toBe('é\\x1b[2J\\x9b\n');
  expect(
    columns(
      [
        ['a\nb', '1'],
        ['c', '22'],
      ],
      'lr',
    ),
  ).toBe('a b   1\nc    22');
  expect([8.2e-6, 0.25, 1552].map((seconds) => duration(seconds))).toEqual(['8.2 us', '250 ms', '1,552 s']);
});
