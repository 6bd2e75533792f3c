// A copy of this very pagelab, with the packages that grading needs, so that a service grades as the instructor does.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BUNDLED_PACKAGES } from '../../../common/node/bundled-packages.ts';
import { pathsUnder } from '../../../common/node/folders.ts';
import { packagePath } from '../../../common/node/package-root.ts';
import { runsFromSource } from '../../../common/node/worker-entry.ts';
import type { Member } from './archives.ts';

const NEEDED_PACKAGES = ['tar', 'typescript', 'zod'];
const OWN_FOLDERS = ['dist', 'kernel', 'machine', 'userland/libc', 'scripts/course/labs', 'scripts/course/editions'];
const UNNEEDED = /\.(map|d\.[cm]?ts|partial)$|\/node_modules\/|-page\.json$/;
/** Of TypeScript, only the compiler as a library is needed. */
const UNNEEDED_TYPESCRIPT = /^node_modules\/typescript\/lib\/(?!typescript\.js$)/;

const manifestOf = (folder: string): Record<string, object | undefined> =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

export const memberFrom = (path: string): Member => ({
  bytes: readFileSync(path),
  mode: statSync(path).mode & 0o100 ? 0o755 : 0o644,
});

function findPackage(name: string, from: string): string | undefined {
  const folders = createRequire(join(realpathSync(from), 'package.json')).resolve.paths(name) ?? [];
  return folders.map((folder) => join(folder, name)).find((folder) => existsSync(join(folder, 'package.json')));
}

/** By their paths under `pagelab/`. */
export function packageCopy(): Map<string, Member> {
  if (runsFromSource)
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build/build.ts'], { cwd: packagePath() });
  const members = new Map([['pagelab/package.json', memberFrom(packagePath('package.json'))]]);
  const addFolder = (folder: string, as: string): void => {
    for (const path of pathsUnder(folder, '.')) {
      const name = `${as}${path.slice(1)}`;
      if (UNNEEDED.test(path) || UNNEEDED_TYPESCRIPT.test(name) || name.startsWith('dist/cache/')) continue;
      members.set(`pagelab/${name}`, memberFrom(join(folder, path)));
    }
  };
  const addPackage = (name: string, from: string): void => {
    const folder = findPackage(name, from);
    if (!folder || members.has(`pagelab/node_modules/${name}/package.json`)) return;
    addFolder(folder, `node_modules/${name}`);
    for (const other of Object.keys(manifestOf(folder).dependencies ?? {})) addPackage(other, folder);
  };
  for (const folder of OWN_FOLDERS) addFolder(packagePath(folder), folder);
  // The build has copies of the latter in it. Their folders bring their licences.
  for (const name of [...NEEDED_PACKAGES, ...BUNDLED_PACKAGES]) addPackage(name, packagePath());
  return members;
}
