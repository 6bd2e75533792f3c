import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openTrace } from '../../../scripts/trace/trace.ts';
import { scratchFolder } from '../../support/command.ts';

async function read(content, options = {}) {
  const trace = await openTrace(join(scratchFolder({ t: content }), 't'), options);
  const words = [];
  await trace.read(({ length, values, kinds }) => {
    for (let i = 0; i < length; i++) words.push(`${'ILSMrwXF'[kinds[i]]}${trace.label(values[i], 1)}`);
  });
  return `${trace.unit} ${words.join(' ')}`;
}

test.each([
  ['letters', 'A, B; C -> A - B-C.', 'page LA LB LC LA LB LC'],
  ['letters run together', 'ABCA\n', 'page LA LB LC LA'],
  ['a list in brackets', '[7, 0, 1,\n 2]', 'page L7 L0 L1 L2'],
  ['marked writes', '1:w 2 3:R', 'page S1 L2 L3'],
  ['comments and blank lines', '# by hand\n\n1 # first\n// next\n2', 'page L1 L2'],
  ['bare hexadecimal', '0041f7a0\n00001000\n', 'address L0x41f7a0 L0x1000'],
  ['addresses with R or W', '0041f7a0 R\n00001000 W \n', 'address L0x41f7a0 S0x1000'],
  ['pages with R or W', '12 R\n7 w\n', 'page L12 S7'],
  ['lackey', '==7== Lackey\nI  0400,3\n L 10,1\n M 20,8', 'address I0x400 L0x10 M0x20'],
  ['loads and stores with an extra number', 's 0x1fffff78 1\nl 0x10 6\n', 'address S0x1fffff78 L0x10'],
  ['Dinero', '2 408ed4\n0 1000\n1 2000\n', 'address I0x408ed4 L0x1000 S0x2000'],
  ['Pin', '0x40: W 0x7ffd3c58\n0x44: R 0x10\n#eof\n', 'address S0x7ffd3c58 L0x10'],
  ['runs', '5 2 0 0\n9 1 0 1\n1 1 0 2\n5 1 0 3\n', 'page L5 L6 L9 L1 L5'],
  ['64-bit addresses', 'L ffffffff81000001\nL ffffffff81000002', 'address L0xffffffff81000001 L0xffffffff81000002'],
  ['a column with its header', 'Page\nA\nB\n', 'page LA LB'],
  ['a sheet with a title', 'Week 3;;\ntime;"Address";op\n1;100;read\n2;215;write\n;;\n', 'address L100 S215'],
])('reads %s', async (_, text, expected) => expect(await read(text)).toBe(expected));

test('reads a file however it was saved', async () => {
  const text = '\ufeffpage\r\n1\r\n22\r\n';
  const utf16 = Buffer.from(text, 'utf16le');
  for (const saved of [text, utf16, Buffer.from(utf16).swap16(), gzipSync(utf16), text.replaceAll('\n', '')]) {
    expect(await read(saved)).toBe('page L1 L22');
  }
});

test.each(['\n', '\r\n', '\r', ', '])('loses nothing between blocks when items end in %j', async (separator) => {
  const numbers = Array.from({ length: 40_000 }, (_, i) => i * 7);
  expect(await read(numbers.join(separator))).toBe(`page L${numbers.join(' L')}`);
});

test.each([
  ['70120304', /--format list or --format characters/, { format: 'characters' }, 'page L7 L0 L1 L2 L0 L3 L0 L4'],
  ['0 12\n1 40\n', /--format dinero or --format list/, { format: 'dinero' }, 'address L0x12 S0x40'],
  ['5,3\n6,4\n7,3\n', /--column N/, { column: '2' }, 'page L3 L4 L3'],
  ['when,what\n1,8\n2,9\n', /--column with one of "when", "what"/, { column: 'What' }, 'page L8 L9'],
  ['10\n20\n30\n40\n1f\n', /t:5: .*--radix 16/, { radix: 16 }, 'address L0x10 L0x20 L0x30 L0x40 L0x1f'],
])('asks about %j, and takes the answer', async (text, question, answer, expected) => {
  await expect(read(text)).rejects.toThrow(question);
  expect(await read(text, answer)).toBe(expected);
});

test.each([
  ['a word far down a list', `${'12345\r\n'.repeat(30_000)}oops\r\n`, /t:30001: "oops" is not a whole number/],
  ['a negative number', '1\n-2\n3\n', /t:2: "-2"/],
  ['a missing access', '10 R\n20 W\n30\n', /t:3: expected a reference and R or W/],
  ['grouped thousands', '1,234\n56\n', /group thousands/],
  ['a later version', 'pagelab-trace 2\n', /t:1: .* version 1/],
  ['an empty file', '# nothing\n', /holds no references/],
  ['a cut-off gzip file', gzipSync('1\n'.repeat(1000)).subarray(0, 25), /damaged gzip/],
  ['a workbook', 'PK\x03\x04', /save it as CSV/],
  ['an endless word', '7'.repeat(2 << 20), /over 1 MiB/],
])('refuses %s', (_, content, message) => expect(read(content)).rejects.toThrow(message));
