import { expect, test } from 'vitest';
import { SourceError } from '../../../userland/toolchain/source.ts';

const shown = (text, column) => new SourceError('a.c', 3, column, text, 'bad').message.split('\n');

test('the caret stands under the column after tabs, wide characters and accents', () => {
  expect(shown('\t页e\u0301 x', 6)).toEqual(['a.c:3:6: error: bad', '  \t页e\u0301 x', '  \t    ^']);
});

test('a long line is clipped around the column', () => {
  const [, line, caret] = shown(`${'a'.repeat(5000)}X${'b'.repeat(5000)}`, 5001);
  expect(line.length).toBeLessThan(200);
  expect(line[caret.indexOf('^')]).toBe('X');
});

test('control characters do not reach the terminal', () => {
  expect(shown('\x1b[2J', 1).join()).not.toContain('\x1b');
});
