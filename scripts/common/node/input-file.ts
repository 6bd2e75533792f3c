// Reads users' files, up to a limit.

import { closeSync, openSync, readSync } from 'node:fs';
import { MEBIBYTE } from '../bytes.ts';
import { decodeText } from '../decode-text.ts';
import { UserError } from '../user-error.ts';
import { fileError } from './file-error.ts';

const chunk = Buffer.allocUnsafe(1 << 16);

/** Reads in chunks, so that a pipe or a device without end is also refused at the limit. */
export function readBytes(path: string, limit: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    while (size <= limit) {
      const count = readSync(file, chunk);
      if (count === 0) return Buffer.concat(chunks, size);
      chunks.push(Buffer.from(chunk.subarray(0, count)));
      size += count;
    }
  } catch (error) {
    throw fileError('read', path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
  throw new UserError(`${path} is larger than the limit of ${limit / MEBIBYTE} MiB`);
}

export const readText = (path: string, limit: number = 16 * MEBIBYTE): string => decodeText(readBytes(path, limit));
