// Reads users' files, however their editor saved them.

import { closeSync, openSync, readSync } from 'node:fs';
import { fileError, UserError } from './user-error.ts';

export const MEBIBYTE = 1 << 20;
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

/** Tells UTF-16 by its byte-order mark, or by the zero bytes that ASCII leaves in every other place. */
export function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}

/** Decodes UTF-8 or UTF-16, or failing those Windows-1252. Drops a byte-order mark, and ends every line with \n. */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(utf16Order(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Streaming avoids a shortcut in Node 20 that reads Windows-1252 as Latin-1 and loses typographic quotes.
    text = new TextDecoder(utf16Order(bytes) ?? 'windows-1252').decode(bytes, { stream: true });
    text = text.replace(/^\xef\xbb\xbf/, '');
  }
  return text.replace(/\r\n?/g, '\n');
}

export const readText = (path: string, limit: number = 16 * MEBIBYTE): string => decodeText(readBytes(path, limit));
