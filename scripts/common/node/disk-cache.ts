// Keeps on disk what is slow to make and the same every time. Each entry starts with a digest of its inputs.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { digestOf, pathsUnder } from './folders.ts';
import { writeWhole } from './output-file.ts';
import { packagePath } from './package-root.ts';
import { runsFromSource } from './worker-entry.ts';

const FORMAT_VERSION = 2;
const TOOLS = ['common', 'cc', 'simulation', 'auditor', 'course/runner'];
const TOOL_FOLDERS = ['machine', 'userland', ...TOOLS.map((tool) => `scripts/${tool}`)];

/** Only the build writes here. This folder goes into a package. */
const PREBUILT = packagePath('dist', 'prebuilt');
/** Runs write here. Neither of these folders goes into a package. */
const AT_RUN_TIME = runsFromSource ? packagePath('node_modules', '.cache', 'pagelab') : packagePath('dist', 'cache');

const searched = runsFromSource ? [AT_RUN_TIME] : [PREBUILT, AT_RUN_TIME];
let destination = AT_RUN_TIME;

/** For the build: the entries that are made from now on become part of the package. */
export function startPrebuilding(): void {
  destination = PREBUILT;
}

const codeDigests = new Map<readonly string[], string>();

/** Every build empties the cache. Without a build, an edit to the code that made an entry must make it stale. */
function codeDigest(folders: readonly string[]): string {
  if (!runsFromSource) return '';
  if (!codeDigests.has(folders)) {
    const paths = folders
      .flatMap((folder) => pathsUnder(packagePath(), folder))
      .filter((path) => !path.endsWith('.md'));
    codeDigests.set(folders, digestOf(paths.map((path) => readFileSync(packagePath(path), 'latin1'))));
  }
  return codeDigests.get(folders)!;
}

// An entry with no inputs needs no digest, which saves a short run from loading node:crypto.
const headerOf = (inputs: unknown, madeBy: readonly string[]): Buffer =>
  Buffer.from(
    `pagelab cache ${FORMAT_VERSION} ${codeDigest(madeBy)} ${inputs === undefined ? '' : digestOf(inputs)}\n`,
  );

function read(name: string, header: Buffer): Buffer | undefined {
  for (const folder of searched) {
    try {
      const stored = readFileSync(join(folder, name));
      if (header.equals(stored.subarray(0, header.length))) return stored.subarray(header.length);
    } catch {
      // This folder has no such entry.
    }
  }
  return undefined;
}

function write(name: string, header: Buffer, bytes: Uint8Array): Buffer {
  const entry = Buffer.concat([header, bytes]);
  try {
    mkdirSync(destination, { recursive: true });
    writeWhole(join(destination, name), entry);
  } catch {
    // A read-only installation still works, only more slowly.
  }
  return entry.subarray(header.length);
}

/**
 * Returns the bytes that were stored under `name` for these `inputs`, or else calls `make` and stores its result.
 * `madeBy` lists the folders of the package whose code `make` runs.
 */
export function cachedBytes(name: string, inputs: unknown, madeBy: readonly string[], make: () => Uint8Array): Buffer {
  const header = headerOf(inputs, madeBy);
  return read(name, header) ?? write(name, header, make());
}

/** Returns what `cached` has stored, if anything. */
export function cachedAlready<T>(name: string, inputs?: unknown): T | undefined {
  const stored = read(`${name}.json`, headerOf(inputs, TOOL_FOLDERS));
  try {
    return stored && JSON.parse(String(stored));
  } catch {
    // The entry is damaged.
    return undefined;
  }
}

/** As `cachedBytes`, for a value that survives JSON. `make` may run any of the tools. */
export async function cached<T>(name: string, inputs: unknown, make: () => Promise<T>): Promise<T> {
  const stored = cachedAlready<T>(name, inputs);
  if (stored !== undefined) return stored;
  const value = await make();
  write(`${name}.json`, headerOf(inputs, TOOL_FOLDERS), Buffer.from(JSON.stringify(value)));
  return value;
}
