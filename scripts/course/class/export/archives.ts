// Packs an autograder: as a zip file for Gradescope, and as a tar file for Autolab.

import { type Zippable, zipSync } from 'fflate';
import { Header, PackSync, ReadEntry } from 'tar';

export interface Member {
  readonly bytes: Uint8Array;
  readonly mode: number;
}

const MADE_ON_UNIX = 3;
const PLAIN_FILE = 0o100000;

export function zip(members: ReadonlyMap<string, Member>): Uint8Array {
  const files: Zippable = {};
  for (const [path, { bytes, mode }] of members)
    files[path] = [bytes, { os: MADE_ON_UNIX, attrs: (PLAIN_FILE | mode) * 0x10000 }];
  return zipSync(files, { level: 3 });
}

export function tar(members: ReadonlyMap<string, Member>): Buffer {
  const chunks: Buffer[] = [];
  const pack = new PackSync({ portable: true }).on('data', (chunk) => chunks.push(chunk));
  for (const [path, { bytes, mode }] of members) {
    const entry = new ReadEntry(new Header({ path, mode, size: bytes.length, type: 'File', mtime: new Date() }));
    pack.write(entry);
    entry.end(Buffer.from(bytes));
  }
  pack.end();
  return Buffer.concat(chunks);
}
