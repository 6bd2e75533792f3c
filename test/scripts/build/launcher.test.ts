import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../scripts/common/node/package-root.ts';
import { scratchFolder } from '../../support/command.ts';

/** A copy of the built command that has never been started. */
function freshCopy() {
  const root = scratchFolder();
  const filter = (path: string) => /^(dist|pagelab\.cjs|sim-\w+\.js)$/.test(basename(path));
  cpSync(packagePath('dist'), join(root, 'dist'), { recursive: true, filter });
  cpSync(packagePath('package.json'), join(root, 'package.json'));
  const args = [
    join(root, 'dist/pagelab.cjs'),
    'sim',
    '--refs',
    'A B A C B',
    '--policy',
    'lru',
    '--frames',
    '2',
    '--json',
  ];
  const faults = () => JSON.parse(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout).results[0].faults;
  return { faults, bytecode: join(root, 'dist/cache') };
}

test('bytecode is kept at the first start, used at the next, and made again if it is damaged', () => {
  const { faults, bytecode } = freshCopy();
  expect(faults()).toBe(4);
  const kept = join(bytecode, ...readdirSync(bytecode));
  const { ino, size } = statSync(kept);
  const sound = readFileSync(kept);

  expect(faults()).toBe(4);
  expect(statSync(kept).ino).toBe(ino);

  for (const damaged of [sound.subarray(0, size >> 1), Buffer.from(sound).fill(0xff, 4096, 8192), Buffer.alloc(4)]) {
    writeFileSync(kept, damaged);
    expect(faults()).toBe(4);
    expect(readFileSync(kept).equals(damaged)).toBe(false);
  }
});

test('the command works where no bytecode can be kept', () => {
  const { faults, bytecode } = freshCopy();
  writeFileSync(bytecode, 'in the way');
  expect(faults()).toBe(4);
  expect(readFileSync(bytecode, 'utf8')).toBe('in the way');
});
