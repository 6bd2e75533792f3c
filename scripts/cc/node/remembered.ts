// Keeps what is slow to make and the same every time, beside the compiled C library.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { digestOf, pathsUnder } from '../../common/node/folders.ts';
import { writeWhole } from '../../common/node/output-file.ts';
import { packagePath } from '../../common/node/package-root.ts';
import { runsFromSource } from '../../common/node/worker-entry.ts';
import { SHELF } from './prebuilt.ts';

const TOOLS = ['common', 'cc', 'simulation', 'auditor', 'course/runner'];
const TOOL_FOLDERS = ['machine', 'userland', ...TOOLS.map((tool) => `scripts/${tool}`)];
let toolDigest: string | undefined;

/** A build empties the shelf. Without one, any edit to the tools must make what is kept stale. */
function toolVersion(): string {
  const paths = runsFromSource ? TOOL_FOLDERS.flatMap((folder) => pathsUnder(packagePath(), folder)) : [];
  return (toolDigest ??= digestOf(paths.map((path) => readFileSync(packagePath(path), 'latin1'))));
}

/** What `make` gave the last time that `name` was made from these `inputs`. It must survive JSON. */
export async function remembered<T>(name: string, inputs: unknown, make: () => Promise<T>): Promise<T> {
  const path = join(SHELF.folder, `course-${name}.json`);
  const key = digestOf([toolVersion(), inputs]);
  try {
    const stored = JSON.parse(readFileSync(path, 'utf8'));
    if (stored.key === key) return stored.value;
  } catch {
    // Not made yet.
  }
  const value = await make();
  try {
    mkdirSync(SHELF.folder, { recursive: true });
    writeWhole(path, JSON.stringify({ key, value }));
  } catch {
    // A read-only installation still works, only more slowly.
  }
  return value;
}
