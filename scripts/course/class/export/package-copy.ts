// A copy of this very pagelab, with the packages that grading needs, so that a service grades as the instructor does.

import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathsUnder } from '../../../common/node/folders.ts';
import { packagePath } from '../../../common/node/package-root.ts';
import { runsFromSource } from '../../../common/node/worker-entry.ts';
import type { Member } from './archives.ts';

const OWN_FOLDERS = ['dist', 'kernel', 'machine', 'userland/libc', 'scripts/course/labs', 'scripts/course/editions'];
/** Grading needs no source map, declaration or web page. What runs have cached belongs to this computer. */
const UNNEEDED = /\.(map|d\.ts|partial)$|^dist\/cache\/|-page\.json$/;
/** TypeScript is the one package that grading needs and the build has not bundled. */
const OF_TYPESCRIPT = ['package.json', 'LICENSE.txt', 'ThirdPartyNoticeText.txt', 'lib/typescript.js'];

export const memberFrom = (path: string): Member => ({
  bytes: readFileSync(path),
  mode: statSync(path).mode & 0o100 ? 0o755 : 0o644,
});

/** By their paths under `pagelab/`. */
export function packageCopy(): Map<string, Member> {
  if (runsFromSource)
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build/build.ts'], { cwd: packagePath() });
  const own = ['package.json', ...OWN_FOLDERS.flatMap((folder) => pathsUnder(packagePath(), folder))];
  const { resolve } = createRequire(import.meta.url);
  const files = [
    ...own.filter((path) => !UNNEEDED.test(path)).map((path) => [path, packagePath(path)]),
    ...OF_TYPESCRIPT.map((path) => [`node_modules/typescript/${path}`, resolve(`typescript/${path}`)]),
  ];
  return new Map(files.map(([name, path]) => [`pagelab/${name}`, memberFrom(path)]));
}
