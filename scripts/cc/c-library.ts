// The compiled C library. It is stored as an index and then an object a line, so that only those needed are parsed.

import { libraryIndex, type Library } from '../../userland/toolchain/linker/link.ts';
import type { ObjectFile } from '../../userland/toolchain/object-file.ts';
import type { Shelf } from './prebuilt.ts';
import { librarySources, readSource } from './sources.ts';
import { Translation } from './translation.ts';

function pack(objects: readonly ObjectFile[]): Uint8Array {
  const storable = objects.map((object) => ({
    ...object,
    sections: object.sections.map((section) => ({ ...section, bytes: Buffer.from(section.bytes).toString('base64') })),
  }));
  return Buffer.from([[...libraryIndex(objects)], ...storable].map((line) => `${JSON.stringify(line)}\n`).join(''));
}

function unpack(packed: Buffer): Library {
  const lines: Buffer[] = [];
  for (let start = 0, end; (end = packed.indexOf('\n', start)) >= 0; start = end + 1)
    lines.push(packed.subarray(start, end));
  const index = new Map<string, number>(JSON.parse(String(lines.shift())));
  const objects: ObjectFile[] = [];
  return (name) => {
    const position = index.get(name);
    return position === undefined ? undefined : (objects[position] ??= parseObject(String(lines[position])));
  };
}

function parseObject(line: string): ObjectFile {
  const object = JSON.parse(line);
  for (const section of object.sections) section.bytes = Buffer.from(section.bytes, 'base64');
  return object;
}

function compileLibrary(): Uint8Array {
  const translation = new Translation();
  return pack(librarySources().map((name) => translation.object(readSource(name))));
}

const opened = new WeakMap<Shelf, Library>();

/** Nothing is read or compiled until the linker asks for a name. */
export const cLibrary =
  (shelf: Shelf): Library =>
  (name) => {
    if (!opened.has(shelf)) opened.set(shelf, unpack(shelf.get('libc', [], compileLibrary)));
    return opened.get(shelf)!(name);
  };
