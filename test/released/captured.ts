// Opens what the releases made. README.md lists it.

import { applyPatch, parsePatch } from 'diff';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { extract } from 'tar';
import { packagePath } from '../../scripts/common/node/package-root.ts';
import { pagelab, scratchFolder } from '../support/command.ts';

export const captured = (edition: string, ...path: string[]) => packagePath('test/released', edition, ...path);
export const answerTo = (edition: string, lab: string) => captured(edition, 'patches', `${lab}.patch`);
export const labsOf = (edition: string) =>
  readdirSync(captured(edition, 'patches')).map((file) => file.replace('.patch', ''));

/** A scratch folder that holds the edition's archive, or only the given parts of it. */
export function unpacked(edition: string, ...parts: string[]) {
  const cwd = scratchFolder();
  let file = captured(edition, 'files.tar.gz');
  if (!existsSync(file)) {
    file = join(scratchFolder(), 'files.tar');
    writeFileSync(file, brotliDecompressSync(readFileSync(captured(edition, 'files.tar.br'))));
  }
  extract({ file, cwd, sync: true }, parts);
  const text = (path: string) => readFileSync(join(cwd, path), 'utf8');
  const run = (command: string) => pagelab(command.split(' '), { cwd });
  return { cwd, text, run, json: (path: string) => JSON.parse(text(path)) };
}

export function applyTo(folder: string, patchFile: string) {
  for (const patch of parsePatch(readFileSync(patchFile, 'utf8'))) {
    const [before, after] = [patch.oldFileName, patch.newFileName].map((name) =>
      name === '/dev/null' ? undefined : join(folder, name.slice(2)),
    );
    if (after) writeFileSync(after, applyPatch(before ? readFileSync(before, 'utf8') : '', patch) as string);
    else rmSync(before);
  }
}

export const gradesOf = ({ stdout, stderr }) => (stdout ? JSON.parse(stdout).submissions : stderr);
export const FULL_MARKS = { score: 100, maxScore: 100 };

/** The paths of all its keys, such as `faults.major`. */
export const keysOf = (value, prefix = '') =>
  Object.entries(value).flatMap(([key, inner]) => [
    prefix + key,
    ...(inner && typeof inner === 'object' ? keysOf(inner, `${prefix}${key}.`) : []),
  ]);
