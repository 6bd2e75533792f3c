// Keeps the compiled C library and bundled programs on disk, each with a digest of what it was made from.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../common/node/output-file.ts';
import { packagePath } from '../../common/node/package-root.ts';
import { runsFromSource } from '../../common/node/worker-entry.ts';
import { shippedFiles, sourcePath } from './sources.ts';

const FORMAT_VERSION = 1;

function digest(start: string, names: readonly string[]): string {
  // Loading node:crypto would add to every start.
  if (names.length === 0) return start;
  const hash = process.getBuiltinModule('node:crypto').createHash('sha1').update(start);
  for (const name of names) hash.update(`\0${name}\0`).update(readFileSync(sourcePath(name)));
  return hash.digest('hex');
}

export class Shelf {
  private commonDigest: string | undefined;
  private readonly loaded = new Map<string, Buffer>();

  /** Everything here depends on the files in `sourceFolders`. */
  constructor(
    readonly folder: string,
    private readonly sourceFolders: readonly string[],
  ) {}

  /** What is stored under `name`, or else what `make` gives, if that is missing or older than its `sources`. */
  get(name: string, sources: readonly string[], make: () => Uint8Array): Buffer {
    if (!this.loaded.has(name)) this.loaded.set(name, this.load(name, sources, make));
    return this.loaded.get(name)!;
  }

  private load(name: string, sources: readonly string[], make: () => Uint8Array): Buffer {
    this.commonDigest ??= digest(
      '',
      this.sourceFolders.flatMap(shippedFiles).filter((file) => !file.endsWith('.md')),
    );
    const label = Buffer.from(`pagelab prebuilt ${FORMAT_VERSION} ${digest(this.commonDigest, sources)}\n`);
    const path = join(this.folder, name);
    try {
      const stored = readFileSync(path);
      if (label.equals(stored.subarray(0, label.length))) return stored.subarray(label.length);
    } catch {
      // Not made yet.
    }
    const fresh = Buffer.concat([label, make()]);
    try {
      mkdirSync(this.folder, { recursive: true });
      writeWhole(path, fresh);
    } catch {
      // A read-only installation still works, only more slowly.
    }
    return fresh.subarray(label.length);
  }
}

const TOOLCHAIN = ['userland/toolchain', 'machine/encoding', 'scripts/cc'];

/** Every build empties its own shelf, so a built command need not read the library's source at each start. */
export const SHELF: Shelf = runsFromSource
  ? new Shelf(packagePath('node_modules', '.cache', 'pagelab'), ['userland/libc', ...TOOLCHAIN])
  : new Shelf(packagePath('dist', 'prebuilt'), []);
