import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MEBIBYTE } from '../../../scripts/common/bytes.ts';
import { decodeText } from '../../../scripts/common/decode-text.ts';
import { readBytes } from '../../../scripts/common/node/input-file.ts';
import { scratchFolder } from '../../support/command.ts';

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from('\ufeffa “é”\r\nb')],
  ['UTF-16, little-endian', Buffer.from('\ufeffa “é”\r\nb', 'utf16le')],
  ['UTF-16, big-endian', Buffer.from('\ufeffa “é”\r\nb', 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from('a “é”\nb', 'utf16le')],
  ['Windows-1252', Buffer.from('a \x93\xe9\x94\rb', 'latin1')],
  ['Windows-1252 after a byte-order mark', Buffer.from('\xef\xbb\xbfa \x93\xe9\x94\rb', 'latin1')],
])('text saved as %s reads like a clean file', (_, bytes) => {
  expect(decodeText(bytes)).toBe('a “é”\nb');
});

test('a missing file, a folder and a file over the limit are each named with the cause', () => {
  const folder = scratchFolder({ big: new Uint8Array(MEBIBYTE + 1) });
  expect(() => readBytes(join(folder, 'none'), MEBIBYTE)).toThrow(/cannot read .*none: no such file/);
  expect(() => readBytes(folder, MEBIBYTE)).toThrow(/it is a folder/);
  expect(() => readBytes(join(folder, 'big'), MEBIBYTE)).toThrow(/larger than the limit of 1 MiB/);
});
