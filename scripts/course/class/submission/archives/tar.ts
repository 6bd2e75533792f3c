// Reads a tar or tar.gz file. It can only be read from start to end, so its members are put aside on the way.

import { mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Parser, type ReadEntry } from 'tar';
import { messageOf, UserError } from '../../../../common/user-error.ts';
import { fileError } from '../../../../common/node/file-error.ts';
import type { Allowance } from './allowance.ts';
import {
  type FileItem,
  fileOf,
  type FolderItem,
  Members,
  NOT_PLAIN,
  readAt,
  refusedFile,
  sizeLimitOf,
} from './item.ts';

const CHUNK = 1 << 16;
const PLAIN_TYPES = ['File', 'OldFile', 'ContiguousFile'];

let spool: { descriptor: number; size: number } | undefined;

/** Into one temporary file, which has no name and so goes with the process. */
function spooled(name: string, bytes: Uint8Array): FileItem {
  try {
    if (!spool) {
      const folder = mkdtempSync(join(tmpdir(), 'pagelab-'));
      spool = { descriptor: openSync(join(folder, 'spool'), 'a+'), size: 0 };
      rmSync(folder, { recursive: true });
    }
    writeFileSync(spool.descriptor, bytes);
  } catch (error) {
    throw fileError('write', `a temporary file in ${tmpdir()}`, error);
  }
  const [{ descriptor, size: place }, size] = [spool, bytes.length];
  spool.size += size;
  return {
    name,
    size,
    read: (start = 0, length = size) => readAt(descriptor, place + start, Math.min(length, size - start)),
  };
}

function unpacked(tar: FileItem): Readable {
  function* chunks(): Iterable<Uint8Array> {
    for (let at = 0; at < tar.size; at += CHUNK) yield tar.read(at, CHUNK);
  }
  const stream = Readable.from(chunks(), { objectMode: false });
  // An error reaches whoever reads the last stream.
  return tar.read(0, 1)[0] === 0x1f ? pipeline(stream, createGunzip(), () => {}) : stream;
}

export async function openTar(tar: FileItem, allowance: Allowance, keepIn: 'memory' | 'spool'): Promise<FolderItem> {
  const members = new Members();
  function take(entry: ReadEntry): void {
    const parts = Members.partsOf(entry.path, tar.name);
    const name = parts?.at(-1) ?? '';
    const fits = entry.size <= sizeLimitOf(name);
    if (parts) allowance.countEntry();
    if (parts && PLAIN_TYPES.includes(entry.type) && fits) {
      allowance.keep(entry.size);
      const chunks: Buffer[] = [];
      entry.on('end', () => members.add(parts, (keepIn === 'spool' ? spooled : fileOf)(name, Buffer.concat(chunks))));
      return void entry.on('data', (chunk) => chunks.push(chunk));
    }
    if (parts && entry.type === 'Directory') members.folderAt(parts);
    else if (parts) members.add(parts, { ...refusedFile(name, fits ? NOT_PLAIN : 'is too large'), size: entry.size });
    entry.resume();
  }

  let hasEnded = false;
  const parser = new Parser({ strict: true, brotli: false, zstd: false });
  parser.on('entry', take).on('eof', () => (hasEnded = true));
  try {
    let isFirst = true;
    for await (const chunk of unpacked(tar)) {
      // The parser would unpack a second layer of gzip by itself, and uncounted.
      if (isFirst && chunk[0] === 0x1f) throw new RangeError('the file is compressed twice');
      isFirst = false;
      allowance.passOver(chunk.length);
      parser.write(chunk);
      if (hasEnded) return members.asFolder(tar.name);
    }
    throw new RangeError('the file ends too early');
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(`${tar.name}: the tar file is damaged: ${messageOf(error)}`);
  }
}
