// A copy of this very pagelab, so that a service grades as the instructor does. dist/ holds all the code that grading runs.

import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { pathsUnder } from '../../../common/node/folders.ts';
import { packagePath } from '../../../common/node/package-root.ts';
import { runsFromSource } from '../../../common/node/worker-entry.ts';
import type { Member } from './archives.ts';

const OWN_FOLDERS = ['dist', 'kernel', 'machine', 'userland/libc', 'scripts/course/labs', 'scripts/course/editions'];
/** Grading needs no source map, declaration or web page. What runs have cached belongs to this computer. */
const UNNEEDED = /\.(map|d\.ts|partial)$|^dist\/cache\/|-page\.json$/;

export const memberFrom = (path: string): Member => ({
  bytes: readFileSync(path),
  mode: statSync(path).mode & 0o100 ? 0o755 : 0o644,
});

/** By their paths under `pagelab/`. */
export function packageCopy(): Map<string, Member> {
  if (runsFromSource)
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build/build.ts'], { cwd: packagePath() });
  const own = ['package.json', ...OWN_FOLDERS.flatMap((folder) => pathsUnder(packagePath(), folder))];
  const needed = own.filter((path) => !UNNEEDED.test(path));
  return new Map(needed.map((path) => [`pagelab/${path}`, memberFrom(packagePath(path))]));
}
